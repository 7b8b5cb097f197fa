sources += files(
  'edid.cpp',
  'edid_layout.cpp',
  'edid_masking.cpp',
  'edid_timings.cpp',
  'snapshot.cpp',
)
