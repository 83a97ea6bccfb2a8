tests += {'review': [
  'filing',
  'review',
  'store',
]}
