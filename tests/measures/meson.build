tests += {'measures': [
  'assessment',
  'measures',
  'trends',
  'variability',
]}
