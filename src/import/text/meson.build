import_sources += files(
  'datasheet_file.cpp',
  'sheet_text.cpp',
  'vocabulary.cpp',
)
