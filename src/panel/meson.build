sources += files(
  'database.cpp',
  'panel.cpp',
  'panel_file.cpp',
  'panel_folders.cpp',
)
