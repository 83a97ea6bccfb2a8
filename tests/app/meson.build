window_tests += [
  'cart-folder',
  'clinic',
  'detail',
  'files',
  'import',
  'receive',
  'stretches',
  'wall',
]
