sources += files(
  'axis_rows.cpp',
  'database.cpp',
  'listing.cpp',
  'panel.cpp',
  'panel_file.cpp',
  'panel_folders.cpp',
  'panel_index.cpp',
)
