sources += files(
  'checks.cpp',
  'datasheet_rules.cpp',
  'edid_rules.cpp',
  'modes.cpp',
  'pipeline.cpp',
  'verdict.cpp',
  'waiver.cpp',
)
