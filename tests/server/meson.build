tests += {'server': [
  'senders',
  'server',
]}
