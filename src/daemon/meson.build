sources += files(
  'change_filter.cpp',
  'entry.cpp',
  'log.cpp',
  'measurement_memory.cpp',
  'output_memory.cpp',
  'schedule.cpp',
  'service.cpp',
  'textfile.cpp',
  'triggers.cpp',
  'watcher.cpp',
)
