sources += files(
  'input_file.cpp',
)
subdir('capture')
subdir('image')
subdir('live')
subdir('paste')
subdir('tree')
subdir('vbt')
