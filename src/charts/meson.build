charts_deps = [review_dep, dependency('pangocairo', include_type: 'system')]

charts_lib = static_library('bw-charts',
  'bw-canvas.c',
  'bw-ecg-paper.c',
  'bw-excerpt.c',
  'bw-family-chart.c',
  'bw-lanes.c',
  'bw-layers.c',
  'bw-overview.c',
  'bw-plot.c',
  'bw-rate-chart.c',
  'bw-rhythm-layers.c',
  'bw-state-charts.c',
  'bw-strip.c',
  'bw-tile.c',
  'bw-trend-charts.c',
  'bw-variability.c',
  dependencies: charts_deps,
)

charts_dep = declare_dependency(link_with: charts_lib, dependencies: charts_deps)
