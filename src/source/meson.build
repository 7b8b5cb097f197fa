sources += files(
  'driver_texts.cpp',
  'kernel_messages.cpp',
)
subdir('capture')
subdir('json')
subdir('live')
subdir('paste')
subdir('tree')
subdir('vbt')
