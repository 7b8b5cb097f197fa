sources += files(
  'connector_names.cpp',
  'snapshot.cpp',
)
