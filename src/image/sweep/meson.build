image_sources += files(
  'boot_binaries.cpp',
  'content.cpp',
  'kernel_signs.cpp',
  'mode_signs.cpp',
  'named_files.cpp',
  'places.cpp',
  'script_lines.cpp',
  'statements.cpp',
  'sweep.cpp',
  'text_search.cpp',
)
