sources += files(
  'connectors.cpp',
  'evidence.cpp',
  'image.cpp',
  'lines.cpp',
  'target.cpp',
)
subdir('boot')
subdir('desktop')
subdir('device_tree')
subdir('storage')
