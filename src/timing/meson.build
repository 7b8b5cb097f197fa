sources += files(
  'computed_timing.cpp',
  'finder.cpp',
  'frame_rate.cpp',
  'modeline.cpp',
  'quantity.cpp',
  'size_and_rate.cpp',
  'timing.cpp',
  'whole_timing.cpp',
  'words.cpp',
)
