tests += {'export': [
  'report',
  'true-size',
]}
