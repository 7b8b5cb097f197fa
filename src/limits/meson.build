sources += files(
  'datasheet.cpp',
  'edid_range.cpp',
  'edid_timings.cpp',
  'limit.cpp',
  'merge.cpp',
  'panel_limits.cpp',
)
