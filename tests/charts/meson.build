tests += {'charts': [
  'charts',
]}
