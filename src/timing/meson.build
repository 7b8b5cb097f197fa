sources += files(
  'computed_timing.cpp',
  'modeline.cpp',
  'timing.cpp',
)
