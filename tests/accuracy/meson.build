tests += {'accuracy': [
  'accuracy',
  'clinical-files',
  'real-animals',
  'real-variability',
]}
