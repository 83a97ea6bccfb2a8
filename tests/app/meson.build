window_tests += [
  'cart-folder',
  'clinic',
  'detail',
  'export',
  'files',
  'findings',
  'import',
  'live',
  'receive',
  'stretches',
  'wall',
]
