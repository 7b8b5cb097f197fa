sources += files(
  'check_table.cpp',
  'json_stream.cpp',
  'json_writer.cpp',
  'junit_writer.cpp',
  'lava_writer.cpp',
  'prometheus_writer.cpp',
  'test_cases.cpp',
  'text_page.cpp',
  'text_writer.cpp',
)
