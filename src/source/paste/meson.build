sources += files(
  'byte_dump.cpp',
  'crtc_links.cpp',
  'json_listings.cpp',
  'line_facts.cpp',
  'listings.cpp',
  'number_tokens.cpp',
  'owners.cpp',
  'paste.cpp',
  'pasted_edid.cpp',
  'seen_displays.cpp',
  'seen_output.cpp',
  'text_line.cpp',
)
