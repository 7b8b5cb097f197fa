sources += files(
  'checks.cpp',
  'datasheet_rules.cpp',
  'edid_rules.cpp',
  'kernel_list.cpp',
  'measured.cpp',
  'modes.cpp',
  'pipeline.cpp',
  'unlit.cpp',
  'verdict.cpp',
  'waiver.cpp',
)
