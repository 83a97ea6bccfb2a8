tests += {'server': [
  'server',
]}
