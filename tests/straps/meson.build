tests += {'straps': [
  'packets',
  'record',
]}
