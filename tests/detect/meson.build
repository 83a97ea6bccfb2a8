tests += {'detect': [
  'ecg',
  'fetal',
  'rates',
  'sensors',
  'tone',
]}
