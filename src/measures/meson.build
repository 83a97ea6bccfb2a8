measures_deps = [rhythm_dep]

measures_lib = static_library('bw-measures',
  'bw-assessment.c',
  'bw-bands.c',
  'bw-breath-count.c',
  'bw-breathing.c',
  'bw-causes.c',
  'bw-complexity.c',
  'bw-cross-check.c',
  'bw-histogram.c',
  'bw-hours.c',
  'bw-intervals.c',
  'bw-lack.c',
  'bw-long-term.c',
  'bw-measure-info.c',
  'bw-measures.c',
  'bw-nights.c',
  'bw-normal-runs.c',
  'bw-poincare.c',
  'bw-states.c',
  'bw-summary.c',
  'bw-timeline.c',
  'bw-trends.c',
  'bw-turbulence.c',
  dependencies: measures_deps,
)

measures_dep = declare_dependency(link_with: measures_lib, dependencies: measures_deps)
