window_tests += [
  'cart-folder',
  'clinic',
  'detail',
  'export',
  'files',
  'findings',
  'import',
  'live',
  'portal',
  'receive',
  'stretches',
  'wall',
]
