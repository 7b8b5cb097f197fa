sources += files(
  'encoding.cpp',
  'file.cpp',
  'folder.cpp',
  'output_file.cpp',
  'problem.cpp',
  'text.cpp',
  'toml_reader.cpp',
)
