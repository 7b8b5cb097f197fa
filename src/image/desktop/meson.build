image_sources += files(
  'sway.cpp',
  'weston.cpp',
  'xorg.cpp',
)
