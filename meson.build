project('beatwall', 'c',
  version: '1.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'optimization=3', 'debug=true'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'io.github.beatwall.Beatwall'

gio_dep = dependency('gio-unix-2.0', version: '>= 2.74', include_type: 'system')
math_dep = cc.find_library('m', required: false)

config = configuration_data()
config.set_quoted('APP_ID', app_id)
config.set_quoted('PACKAGE_VERSION', meson.project_version())
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('SCHEMADIR', get_option('prefix') / get_option('datadir') / 'glib-2.0/schemas')
configure_file(output: 'config.h', configuration: config)

# The oldest libraries supported are Debian 12's; newer ones must not change what compiles.
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Beatwall"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  language: 'c',
)

# These let the hot loops vectorise on any processor while NaN, which marks a gap, keeps its meaning.
c_flags = ['-fopenmp-simd', '-fno-math-errno', '-fno-trapping-math', '-ffp-contract=off',
           '-Wno-unused-parameter', '-Wno-missing-field-initializers']
if get_option('strict')
  c_flags += ['-Wno-error=deprecated-declarations', '-Wshadow', '-Wvla', '-Wundef',
              '-Wformat=2', '-Wno-format-y2k', '-Wmissing-prototypes', '-Wstrict-prototypes',
              '-Wpointer-arith', '-Wwrite-strings', '-Wfloat-conversion', '-Wlogical-op',
              '-Wduplicated-cond', '-Wimplicit-fallthrough']
endif
if get_option('fuzzing')
  c_flags += '-fsanitize=fuzzer-no-link'
endif
add_project_arguments(cc.get_supported_arguments(c_flags), language: 'c')

includes = include_directories('.', 'src')

subdir('po')
subdir('data')
subdir('resources')
subdir('src')

if get_option('tests')
  subdir('tests')
  subdir('tools')
endif
