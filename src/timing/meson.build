sources += files(
  'computed_timing.cpp',
  'frame_rate.cpp',
  'modeline.cpp',
  'timing.cpp',
)
