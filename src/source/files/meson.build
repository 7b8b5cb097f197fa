sources += files(
  'byte_dump.cpp',
  'capture.cpp',
  'input_file.cpp',
  'number_tokens.cpp',
  'pasted_edid.cpp',
  'xrandr.cpp',
)
