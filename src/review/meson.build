review_deps = [analysis_dep, dependency('sqlite3', version: '>= 3.33', include_type: 'system')]

review_lib = static_library('bw-review',
  'bw-cache.c',
  'bw-case.c',
  'bw-entity.c',
  'bw-history.c',
  'bw-identity.c',
  'bw-importer.c',
  'bw-ledger.c',
  'bw-load.c',
  'bw-portal.c',
  'bw-process.c',
  'bw-recording.c',
  'bw-review.c',
  'bw-saver.c',
  'bw-store.c',
  'bw-trend-cache.c',
  'bw-wall-model.c',
  'bw-wall.c',
  'bw-words.c',
  dependencies: review_deps,
)

review_dep = declare_dependency(link_with: review_lib, dependencies: review_deps)
