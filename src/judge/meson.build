sources += files(
  'checks.cpp',
  'datasheet_rules.cpp',
  'edid_rules.cpp',
  'modes.cpp',
  'mso.cpp',
  'pipeline.cpp',
  'verdict.cpp',
  'waiver.cpp',
  'wire.cpp',
)
