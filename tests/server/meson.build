tests += {'server': [
  'phone',
  'pieces',
  'senders',
  'server',
]}
