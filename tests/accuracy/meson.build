tests += {'accuracy': [
  'accuracy',
]}
