window_tests += [
  'clinic',
  'detail',
  'files',
  'import',
  'receive',
  'stretches',
  'wall',
]
