window_tests += [
  'clinic',
  'detail',
  'files',
  'receive',
  'wall',
]
