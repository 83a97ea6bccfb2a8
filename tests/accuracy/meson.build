tests += {'accuracy': [
  'accuracy',
  'clinical-files',
  'field',
  'real-animals',
  'real-rhythm',
  'real-variability',
]}
