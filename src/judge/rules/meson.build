sources += files(
  'diagnosis.cpp',
  'kernel_list.cpp',
  'link.cpp',
  'measured.cpp',
  'modes.cpp',
  'not_checked.cpp',
  'power.cpp',
  'size_and_rate.cpp',
  'unlit.cpp',
  'variable_refresh.cpp',
  'workarounds.cpp',
)
