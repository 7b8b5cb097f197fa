# For compressed EDID firmware.
libraries += [
  dependency('liblzma', include_type: 'system'),
  dependency('libzstd', include_type: 'system'),
]
sources += files(
  'boot_files.cpp',
  'command_line.cpp',
  'connectors.cpp',
  'decompress.cpp',
  'device_tree.cpp',
  'edid_firmware.cpp',
  'evidence.cpp',
  'files.cpp',
  'image.cpp',
  'lines.cpp',
  'root.cpp',
  'shell.cpp',
  'shell_words.cpp',
  'sway.cpp',
  'target.cpp',
  'tree_search.cpp',
  'video_option.cpp',
  'weston.cpp',
  'xorg.cpp',
)
