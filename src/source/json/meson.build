sources += files(
  'members.cpp',
)
