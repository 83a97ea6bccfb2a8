tests += {'rhythm': [
  'rhythm',
]}
