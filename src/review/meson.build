review_deps = [measures_dep, dependency('sqlite3', version: '>= 3.33', include_type: 'system')]

review_lib = static_library('bw-review',
  'import/bw-cache.c',
  'import/bw-filing.c',
  'import/bw-identity.c',
  'import/bw-importer.c',
  'import/bw-load-pool.c',
  'import/bw-load.c',
  'model/bw-describe.c',
  'model/bw-recording.c',
  'model/bw-review.c',
  'model/bw-snapshot.c',
  'model/bw-stretches.c',
  'model/bw-trend-cache.c',
  'model/bw-wall-model.c',
  'model/bw-wall.c',
  'store/bw-entity.c',
  'store/bw-history.c',
  'store/bw-portal.c',
  'store/bw-row-set.c',
  'store/bw-saver.c',
  'store/bw-store.c',
  dependencies: review_deps,
)

review_dep = declare_dependency(link_with: review_lib, dependencies: review_deps)
