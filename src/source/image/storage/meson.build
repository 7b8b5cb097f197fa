foreach name : ['blkid', 'com_err', 'ext2fs', 'libarchive', 'liblzma', 'libsquashfs1', 'libzstd', 'zlib']
  libraries += dependency(name, include_type: 'system')
endforeach
sources += files(
  'archive.cpp',
  'decompress.cpp',
  'disk.cpp',
  'ext4.cpp',
  'fat.cpp',
  'files.cpp',
  'host_folder.cpp',
  'libarchive.cpp',
  'medium.cpp',
  'node.cpp',
  'root.cpp',
  'slice.cpp',
  'squashfs.cpp',
  'workspace.cpp',
)
