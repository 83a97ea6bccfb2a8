tests += {'cli': [
  'cli',
  'complaints',
  'patients',
]}
