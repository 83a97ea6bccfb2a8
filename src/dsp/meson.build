dsp_deps = [base_dep, dependency('fftw3', include_type: 'system')]

dsp_lib = static_library('bw-dsp',
  'bw-autoregression.c',
  'bw-entropy.c',
  'bw-filter.c',
  'bw-fluctuation.c',
  'bw-fm.c',
  'bw-ica.c',
  'bw-lomb.c',
  'bw-network.c',
  'bw-resample.c',
  'bw-smoothness-priors.c',
  'bw-spectrum.c',
  'bw-spline.c',
  'bw-stats.c',
  dependencies: dsp_deps,
)

dsp_dep = declare_dependency(link_with: dsp_lib, dependencies: dsp_deps)
