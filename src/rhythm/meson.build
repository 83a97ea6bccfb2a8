rhythm_deps = [detect_dep]

rhythm_lib = static_library('bw-rhythm',
  'bw-alerts.c',
  'bw-classes.c',
  'bw-edited-beats.c',
  'bw-edits.c',
  'bw-episode-kind.c',
  'bw-episodes.c',
  'bw-families.c',
  'bw-interpretation.c',
  'bw-interval-faults.c',
  'bw-irregularity.c',
  'bw-pipeline.c',
  'bw-runs.c',
  'bw-timing.c',
  'models/bw-model-beat.c',
  'models/bw-model-context.c',
  'models/bw-model-early.c',
  'models/bw-model-irregular-ecg.c',
  'models/bw-model-irregular-timing.c',
  'models/bw-model-paced.c',
  dependencies: rhythm_deps,
)

rhythm_dep = declare_dependency(link_with: rhythm_lib, dependencies: rhythm_deps)
