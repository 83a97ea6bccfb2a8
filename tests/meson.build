test_includes = include_directories('.')

support_lib = static_library('bw-test-support',
  'support/bw-arrhythmias.c',
  'support/bw-background.c',
  'support/bw-browser.c',
  'support/bw-cart-fixtures.c',
  'support/bw-disk.c',
  'support/bw-fixtures.c',
  'support/bw-hearts.c',
  'support/bw-lab-fixtures.c',
  'support/bw-mock-bluez.c',
  'support/bw-opening.c',
  'support/bw-packing.c',
  'support/bw-parsers.c',
  'support/bw-recorder.c',
  'support/bw-test-server.c',
  'support/bw-test.c',
  'support/bw-trials.c',
  include_directories: test_includes,
  dependencies: [export_dep, clinic_dep, demo_dep, straps_dep],
)

support_dep = declare_dependency(
  link_with: support_lib,
  include_directories: test_includes,
  dependencies: [export_dep, clinic_dep, demo_dep, straps_dep],
)

test_env = environment({
  'BEATWALL_CLI': beatwall_cli.full_path(),
  'BEATWALL_SERVER': beatwall_server.full_path(),
  'BEATWALL_LOCALEDIR': meson.project_build_root() / 'po',
  'BEATWALL_APP': beatwall.full_path(),
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'GIO_USE_VFS': 'local',
  'GSETTINGS_BACKEND': 'memory',
  'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
  'GSK_RENDERER': 'cairo',
  'GTK_A11Y': 'test',
  # Only whole stacks tell a library's own leaks from ours. Following dynamic TLS crashes GCC 12's checker.
  'ASAN_OPTIONS': 'fast_unwind_on_malloc=0:malloc_context_size=18:intercept_tls_get_addr=0',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'lsan.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})
# The tests draw with cairo. Where Mesa is installed GDK would load it all the same, and it leaks.
if dependency('gtk4').version().version_compare('>= 4.16')
  test_env.set('GDK_DISABLE', 'gl,vulkan')
else
  test_env.set('GDK_DEBUG', 'gl-disable')
endif
test_needs = [beatwall, beatwall_cli, beatwall_server, compiled_schemas, translations[0]]

tsan_lib = shared_module('bw-tsan', 'support/bw-tsan.c', dependencies: gio_dep, override_options: 'b_sanitize=none')
if get_option('b_sanitize') == 'thread'
  test_env.set('LD_PRELOAD', tsan_lib.full_path())
  test_env.set('TSAN_OPTIONS', 'ignore_noninstrumented_modules=1')
  test_needs += tsan_lib
endif

# Each folder lists its own programs: test-NAME.c, by NAME.
tests = {}
window_tests = []
subdir('dsp')
subdir('formats')
subdir('detect')
subdir('rhythm')
subdir('measures')
subdir('review')
subdir('charts')
subdir('export')
subdir('cli')
subdir('server')
subdir('straps')
subdir('accuracy')
subdir('app')

# These folders use no library that leaks, so short stacks do, and are ten times as quick.
quick_folders = ['dsp', 'formats', 'detect', 'rhythm', 'measures', 'review']
quick_env = test_env
quick_env.set('ASAN_OPTIONS', 'intercept_tls_get_addr=0')

foreach folder, names : tests
  folder_env = folder in quick_folders ? quick_env : test_env
  foreach name : names
    program = executable('test-' + name, folder / 'test-' + name + '.c', dependencies: support_dep)
    test(name, program, suite: folder, env: folder_env, depends: test_needs, protocol: 'tap', timeout: 1800)
  endforeach
endforeach

in_display = find_program('app/in-display.sh')
driver_lib = static_library('bw-driver', 'app/bw-desktop.c', 'app/bw-driver.c', dependencies: [app_dep, support_dep])
driver_dep = declare_dependency(link_with: driver_lib, dependencies: [app_dep, support_dep])

foreach name : window_tests
  program = executable('test-' + name, 'app/test-' + name + '.c', dependencies: driver_dep)
  test(name, in_display, args: program, suite: 'app', env: test_env, depends: test_needs,
       protocol: 'tap', timeout: 1800)
endforeach

test('installed', executable('test-installed', 'data/test-installed.c', dependencies: support_dep),
     suite: 'data', env: test_env, depends: [test_needs, desktop_file, metainfo_file],
     protocol: 'tap', timeout: 1800)

benchmark('core', executable('bench-core', 'bench/bench-core.c', dependencies: support_dep),
          env: test_env, depends: test_needs, timeout: 3600)
benchmark('report', executable('bench-report', 'bench/bench-report.c', dependencies: support_dep),
          env: test_env, depends: test_needs, timeout: 3600)
benchmark('live', executable('bench-live', 'bench/bench-live.c', dependencies: support_dep),
          env: test_env, depends: test_needs, timeout: 3600)
benchmark('wall', in_display, args: executable('bench-wall', 'bench/bench-wall.c', dependencies: driver_dep),
          env: test_env, depends: test_needs, timeout: 3600)
benchmark('findings', in_display, args: executable('bench-findings', 'bench/bench-findings.c', dependencies: driver_dep),
          env: test_env, depends: test_needs, timeout: 3600)

if get_option('fuzzing')
  subdir('fuzz')
else
  # Compiled all the same, so that the warnings and the lint cover it.
  static_library('bw-fuzz-parser', 'fuzz/fuzz-parser.c', c_args: '-DBW_PARSER="text"', dependencies: support_dep)
endif
