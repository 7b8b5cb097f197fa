sources += files(
  'byte_dump.cpp',
  'number_tokens.cpp',
  'pasted_edid.cpp',
  'xrandr.cpp',
)
