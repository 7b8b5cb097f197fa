sources += files(
  'compiled_tree.cpp',
  'is_panel.cpp',
  'links.cpp',
  'node.cpp',
  'panel_nodes.cpp',
  'sent_timing.cpp',
  'source_tree.cpp',
  'tree_file.cpp',
)
