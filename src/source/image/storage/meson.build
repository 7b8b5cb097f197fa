# For compressed EDID firmware.
libraries += [
  dependency('liblzma', include_type: 'system'),
  dependency('libzstd', include_type: 'system'),
]
sources += files(
  'decompress.cpp',
  'files.cpp',
  'root.cpp',
)
