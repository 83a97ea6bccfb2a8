tests += {'review': [
  'review',
  'store',
]}
