sources += files(
  'blocks.cpp',
  'vbt.cpp',
)
