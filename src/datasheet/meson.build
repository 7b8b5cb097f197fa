sources += files(
  'cross_check.cpp',
  'lint.cpp',
)
subdir('draft')
subdir('layout')
subdir('text')
