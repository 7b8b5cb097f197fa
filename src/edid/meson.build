sources += files(
  'edid.cpp',
  'layout.cpp',
  'masking.cpp',
  'timings.cpp',
)
