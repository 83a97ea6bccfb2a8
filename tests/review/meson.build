tests += {'review': [
  'filing',
  'growing',
  'judging',
  'review',
  'store',
]}
