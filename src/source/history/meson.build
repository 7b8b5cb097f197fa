sources += files(
  'history.cpp',
  'history_file.cpp',
)
