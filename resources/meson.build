resources = gnome.compile_resources('bw-resources', 'beatwall.gresource.xml',
  c_name: 'bw',
  source_dir: meson.project_source_root(),
  extra_args: '--manual-register',
)
