test_includes = include_directories('.')

support_lib = static_library('bw-test-support',
  'support/bw-fixtures.c',
  'support/bw-hearts.c',
  'support/bw-parsers.c',
  'support/bw-test.c',
  include_directories: test_includes,
  dependencies: [charts_dep, clinic_dep, demo_dep],
)

support_dep = declare_dependency(
  link_with: support_lib,
  include_directories: test_includes,
  dependencies: [charts_dep, clinic_dep, demo_dep],
)

test_env = environment({
  'BEATWALL_CLI': beatwall_cli.full_path(),
  'BEATWALL_SERVER': beatwall_server.full_path(),
  'BEATWALL_LOCALEDIR': meson.project_build_root() / 'po',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'GIO_USE_VFS': 'local',
  'GSETTINGS_BACKEND': 'memory',
  'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
  'GSK_RENDERER': 'cairo',
  'GTK_A11Y': 'test',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'lsan.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})
test_needs = [beatwall_cli, beatwall_server, compiled_schemas, translations[0]]

tests = {
  'dsp': ['dsp'],
  'formats': ['binary', 'damaged', 'text'],
  'analysis': ['assessment', 'ecg', 'fetal', 'measures', 'sensors', 'tone', 'trends'],
}

foreach folder, names : tests
  foreach name : names
    program = executable('test-' + name, folder / 'test-' + name + '.c', dependencies: support_dep)
    test(name, program, suite: folder, env: test_env, depends: test_needs, protocol: 'tap', timeout: 900)
  endforeach
endforeach

if get_option('fuzzing')
  subdir('fuzz')
endif
