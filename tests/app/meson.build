window_tests += [
  'cart-folder',
  'clinic',
  'detail',
  'export',
  'files',
  'findings',
  'import',
  'receive',
  'stretches',
  'wall',
]
