rhythm_deps = [detect_dep]

rhythm_lib = static_library('bw-rhythm',
  'bw-alerts.c',
  'bw-edited-beats.c',
  'bw-edits.c',
  'bw-episode-kind.c',
  'bw-episodes.c',
  dependencies: rhythm_deps,
)

rhythm_dep = declare_dependency(link_with: rhythm_lib, dependencies: rhythm_deps)
