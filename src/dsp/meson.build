dsp_deps = [gio_dep, math_dep, dependency('fftw3', include_type: 'system')]

dsp_lib = static_library('bw-dsp',
  'bw-filter.c',
  'bw-fm.c',
  'bw-ica.c',
  'bw-resample.c',
  'bw-spectrum.c',
  'bw-spline.c',
  'bw-stats.c',
  include_directories: includes,
  dependencies: dsp_deps,
)

dsp_dep = declare_dependency(link_with: dsp_lib, include_directories: includes, dependencies: dsp_deps)
