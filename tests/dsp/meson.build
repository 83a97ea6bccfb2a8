tests += {'dsp': [
  'dsp',
  'estimators',
]}
