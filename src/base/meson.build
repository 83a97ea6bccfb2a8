base_deps = [gio_dep, math_dep]

base_lib = static_library('bw-base',
  'bw-clock.c',
  'bw-error.c',
  'bw-file.c',
  'bw-json.c',
  'bw-number.c',
  'bw-output.c',
  'bw-program-setup.c',
  'bw-series.c',
  'bw-span.c',
  'bw-thread-budget.c',
  'bw-wait.c',
  include_directories: includes,
  dependencies: base_deps,
)

base_dep = declare_dependency(link_with: base_lib, include_directories: includes, dependencies: base_deps)
