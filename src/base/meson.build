sources += files(
  'compatible.cpp',
  'encoding.cpp',
  'file.cpp',
  'finding.cpp',
  'folder.cpp',
  'install_folders.cpp',
  'kernel_release.cpp',
  'output_file.cpp',
  'problem.cpp',
  'subprocess.cpp',
  'text.cpp',
  'toml_reader.cpp',
)
