tests += {'accuracy': [
  'accuracy',
  'clinical-files',
  'field',
  'real-animals',
  'real-live',
  'real-rhythm',
  'real-variability',
]}
