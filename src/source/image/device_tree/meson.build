sources += files(
  'device_tree.cpp',
  'tree_search.cpp',
)
