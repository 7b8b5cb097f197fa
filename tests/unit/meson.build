test_sources = files(
  '../support/fixtures.cpp',
  'drivers_test.cpp',
  'edid_test.cpp',
  'panel_bounds_test.cpp',
  'properties_test.cpp',
  'rules_test.cpp',
)
subdir('daemon')
subdir('live')

unit_tests = executable(
  'unit-tests',
  test_sources,
  include_directories: '..',
  cpp_args: '-DPANELCHECK_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  dependencies: [
    core,
    dependency('gtest', main: true, include_type: 'system'),
    dependency('gmock', include_type: 'system'),
    cpp.find_library('rapidcheck', has_headers: 'rapidcheck.h'),
  ],
)
test('unit', unit_tests, protocol: 'gtest', timeout: 600)
