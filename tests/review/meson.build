tests += {'review': [
  'filing',
  'growing',
  'review',
  'store',
]}
