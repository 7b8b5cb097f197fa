sources += files(
  'settings.cpp',
  'waiver_file.cpp',
)
