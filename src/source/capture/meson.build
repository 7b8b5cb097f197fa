sources += files(
  'capture.cpp',
  'symptoms_json.cpp',
)
