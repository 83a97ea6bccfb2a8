tests += {'formats': [
  'archives',
  'binary',
  'carts',
  'damaged',
  'laboratory',
  'text',
  'untidy-text',
]}
