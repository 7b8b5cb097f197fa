sources += files(
  'driver_texts.cpp',
  'input_file.cpp',
)
subdir('capture')
subdir('live')
subdir('paste')
subdir('tree')
subdir('vbt')
