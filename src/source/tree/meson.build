sources += files(
  'node.cpp',
  'panel_nodes.cpp',
)
