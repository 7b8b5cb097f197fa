sources += files(
  'boot_log.cpp',
  'card.cpp',
  'debugfs.cpp',
  'frame_meter.cpp',
  'live.cpp',
  'running_tree.cpp',
  'symptoms.cpp',
  'sysfs.cpp',
)
