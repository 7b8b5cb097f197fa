sources += files(
  'card.cpp',
  'live.cpp',
  'sysfs.cpp',
)
