tests += {'measures': [
  'assessment',
  'measures',
  'trends',
]}
