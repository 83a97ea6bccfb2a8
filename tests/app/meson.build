window_tests += [
  'cart-folder',
  'clinic',
  'detail',
  'files',
  'findings',
  'import',
  'receive',
  'stretches',
  'wall',
]
