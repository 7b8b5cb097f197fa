sources += files(
  'capture.cpp',
)
