subdir('files')
subdir('image')
subdir('live')
