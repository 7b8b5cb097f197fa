image_sources += files(
  'boot_binaries.cpp',
  'kernel_signs.cpp',
  'mode_signs.cpp',
  'places.cpp',
  'script_lines.cpp',
  'statements.cpp',
  'sweep.cpp',
)
