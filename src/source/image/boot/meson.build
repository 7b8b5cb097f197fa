sources += files(
  'boot_files.cpp',
  'command_line.cpp',
  'edid_firmware.cpp',
  'shell.cpp',
  'shell_words.cpp',
  'video_option.cpp',
)
