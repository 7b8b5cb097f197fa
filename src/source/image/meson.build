sources += files(
  'connectors.cpp',
  'evidence.cpp',
  'fstab.cpp',
  'image.cpp',
  'lines.cpp',
  'system_tops.cpp',
  'systems.cpp',
  'target.cpp',
)
subdir('boot')
subdir('desktop')
subdir('device_tree')
subdir('storage')
subdir('sweep')
