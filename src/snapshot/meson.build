sources += files(
  'snapshot.cpp',
)
