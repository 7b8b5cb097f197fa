sources += files(
  'edid.cpp',
  'layout.cpp',
  'masking.cpp',
  'mso.cpp',
  'timings.cpp',
)
