tests += {'dsp': [
  'dsp',
]}
