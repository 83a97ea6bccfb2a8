tests += {'formats': [
  'binary',
  'damaged',
  'text',
]}
