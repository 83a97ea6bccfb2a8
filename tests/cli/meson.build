tests += {'cli': [
  'cli',
  'complaints',
]}
