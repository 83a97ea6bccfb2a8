tests += {'accuracy': [
  'accuracy',
  'clinical-files',
  'real-animals',
  'real-rhythm',
  'field',
  'real-variability',
]}
