tests += {'accuracy': [
  'accuracy',
  'real-variability',
]}
