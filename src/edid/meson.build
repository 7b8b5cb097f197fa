sources += files(
  'edid.cpp',
  'layout.cpp',
  'masking.cpp',
  'mso.cpp',
  'ranges.cpp',
  'timings.cpp',
  'writing.cpp',
)
