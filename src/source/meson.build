sources += files(
  'driver_texts.cpp',
)
subdir('capture')
subdir('json')
subdir('live')
subdir('paste')
subdir('tree')
subdir('vbt')
