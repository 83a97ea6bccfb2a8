tests += {'straps': [
  'packets',
]}
