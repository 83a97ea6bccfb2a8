tests += {'detect': [
  'ecg',
  'fetal',
  'sensors',
  'tone',
]}
