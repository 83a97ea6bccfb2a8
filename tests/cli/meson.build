tests += {'cli': [
  'cli',
  'complaints',
  'follow',
  'patients',
  'released',
]}
