sources += files(
  'panel_folders.cpp',
  'settings.cpp',
  'waiver_file.cpp',
)
