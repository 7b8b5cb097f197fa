import_sources += files(
  'cells.cpp',
  'columns.cpp',
  'labelled_row.cpp',
  'printed_row.cpp',
  'printed_table.cpp',
  'table_header.cpp',
)
