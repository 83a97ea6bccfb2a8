window_tests += [
  'clinic',
  'detail',
  'files',
  'receive',
  'stretches',
  'wall',
]
