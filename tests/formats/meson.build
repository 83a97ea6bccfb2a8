tests += {'formats': [
  'binary',
  'carts',
  'damaged',
  'text',
]}
