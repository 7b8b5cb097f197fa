sources += files(
  'cross_check.cpp',
  'lint.cpp',
)
