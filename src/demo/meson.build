demo_lib = static_library('bw-demo',
  'bw-demo.c',
  'bw-playback.c',
  'bw-synthetic-heart.c',
  'bw-synthetic-source.c',
  dependencies: formats_dep,
)

demo_dep = declare_dependency(link_with: demo_lib, dependencies: formats_dep)
