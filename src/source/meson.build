sources += files(
  'driver_texts.cpp',
  'kernel_messages.cpp',
)
subdir('capture')
subdir('history')
subdir('json')
subdir('live')
subdir('paste')
subdir('tree')
subdir('vbt')
