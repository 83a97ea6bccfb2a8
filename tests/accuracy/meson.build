tests += {'accuracy': [
  'accuracy',
  'clinical-files',
  'real-animals',
  'real-rhythm',
  'real-variability',
]}
