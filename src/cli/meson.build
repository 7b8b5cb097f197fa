sources += files(
  'command_check.cpp',
  'command_daemon.cpp',
  'command_image.cpp',
  'command_once.cpp',
  'command_panels.cpp',
  'command_suggest.cpp',
  'load_setup.cpp',
  'mistyped.cpp',
  'options.cpp',
  'program.cpp',
  'reporting_run.cpp',
  'this_machine.cpp',
)
