sources += files(
  'claims.cpp',
  'connectors.cpp',
  'hits.cpp',
  'keywords.cpp',
  'location.cpp',
  'quoting.cpp',
  'resolver.cpp',
  'target.cpp',
  'video_mode.cpp',
)
