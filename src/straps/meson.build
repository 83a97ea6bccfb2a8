straps_lib = static_library('bw-straps',
  'bw-beat-clock.c',
  'bw-bluez.c',
  'bw-heart-rate.c',
  'bw-strap-file.c',
  'bw-strap.c',
  dependencies: formats_dep,
)

straps_dep = declare_dependency(link_with: straps_lib, dependencies: formats_dep)
