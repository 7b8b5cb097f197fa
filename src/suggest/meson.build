sources += files(
  'refusal.cpp',
  'suggest.cpp',
  'timing_space.cpp',
)
