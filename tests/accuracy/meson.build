tests += {'accuracy': [
  'accuracy',
  'clinical-files',
  'real-variability',
]}
