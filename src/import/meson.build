import_libraries = []
import_sources = []
subdir('draft')
subdir('layout')
subdir('text')
