sources += files(
  'displayid_writing.cpp',
  'edid.cpp',
  'layout.cpp',
  'masking.cpp',
  'mso.cpp',
  'ranges.cpp',
  'soundness.cpp',
  'stored_edid.cpp',
  'timings.cpp',
  'writing.cpp',
)
