image_sources += files(
  'allwinner_script.cpp',
  'android_boot.cpp',
  'edid_firmware.cpp',
  'initramfs_system.cpp',
  'kernels.cpp',
  'unified_image.cpp',
)
