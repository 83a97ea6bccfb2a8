# Each folder is a library that links only to those above it.
subdir('dsp')
subdir('formats')
subdir('analysis')
subdir('demo')
subdir('review')
subdir('charts')
subdir('cli')
