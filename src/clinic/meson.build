clinic_deps = [review_dep, dependency('libsoup-3.0', version: '>= 3.2', include_type: 'system')]

clinic_lib = static_library('bw-clinic',
  'bw-client.c',
  'bw-exchange.c',
  'bw-outbox.c',
  'bw-protocol.c',
  'bw-server-sync.c',
  'bw-stream.c',
  dependencies: clinic_deps,
)

clinic_dep = declare_dependency(link_with: clinic_lib, dependencies: clinic_deps)
