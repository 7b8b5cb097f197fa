sources += files(
  'card.cpp',
  'debugfs.cpp',
  'frame_meter.cpp',
  'live.cpp',
  'running_tree.cpp',
  'sysfs.cpp',
)
