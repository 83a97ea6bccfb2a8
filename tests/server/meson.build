tests += {'server': [
  'pieces',
  'senders',
  'server',
]}
