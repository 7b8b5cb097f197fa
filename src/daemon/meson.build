daemon_libraries = []
foreach name : ['libudev', 'libsystemd', 'spdlog']
  daemon_libraries += dependency(name, include_type: 'system', required: get_option('daemon'))
endforeach

daemon_sources = files(
  'change_filter.cpp',
  'entry.cpp',
  'event_counter.cpp',
  'historian.cpp',
  'log.cpp',
  'measurement_memory.cpp',
  'output_memory.cpp',
  'schedule.cpp',
  'service.cpp',
  'textfile.cpp',
  'triggers.cpp',
  'watcher.cpp',
)
