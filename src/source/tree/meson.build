sources += files(
  'backlight.cpp',
  'node.cpp',
  'panel_nodes.cpp',
)
