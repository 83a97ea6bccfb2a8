tests += {'review': [
  'filing',
  'growing',
  'grown-figures',
  'judging',
  'review',
  'store',
]}
