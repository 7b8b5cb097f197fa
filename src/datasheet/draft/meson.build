sources += files(
  'draft.cpp',
  'draft_text.cpp',
  'edid_appendix.cpp',
  'identity.cpp',
  'mend.cpp',
  'placement.cpp',
  'refusal.cpp',
  'timing_table.cpp',
)
