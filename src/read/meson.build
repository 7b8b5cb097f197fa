sources += files(
  'input_file.cpp',
  'settings_file.cpp',
  'tree_branches.cpp',
  'tree_input.cpp',
)
subdir('account')
subdir('formats')
subdir('listing')
subdir('paste')
subdir('syntax')
