export_deps = [charts_dep, dependency('cairo-pdf', include_type: 'system')]

export_lib = static_library('bw-export',
  'bw-alert-command.c',
  'bw-annotation-export.c',
  'bw-anonymous.c',
  'bw-csv-export.c',
  'bw-csv.c',
  'bw-document.c',
  'bw-edf-export.c',
  'bw-export.c',
  'bw-overwrite.c',
  'bw-report.c',
  'bw-result.c',
  'bw-stretch-export.c',
  dependencies: export_deps,
)

export_dep = declare_dependency(link_with: export_lib, dependencies: export_deps)
