sources += files(
  'axis_rows.cpp',
  'cross_check.cpp',
  'lint.cpp',
  'listing.cpp',
)
subdir('draft')
subdir('layout')
subdir('text')
