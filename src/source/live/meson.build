sources += files(
  'card.cpp',
  'debugfs.cpp',
  'frame_meter.cpp',
  'live.cpp',
  'sysfs.cpp',
)
