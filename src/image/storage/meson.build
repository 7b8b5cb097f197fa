image_sources += files(
  'disk.cpp',
  'fate.cpp',
  'files.cpp',
  'formats.cpp',
  'fstab.cpp',
  'known_files.cpp',
  'layer.cpp',
  'layout.cpp',
  'medium.cpp',
  'nested.cpp',
  'partition_table.cpp',
  'payloads.cpp',
  'root.cpp',
)
subdir('archives')
subdir('data')
subdir('file_systems')
