sources += files(
  'suggest.cpp',
  'timing_space.cpp',
)
