# Each is a file NAME.cpp that defines NAME_driver.
drivers = [
  'intel',
  'amdgpu',
  'nouveau',
  'radeon',
  'gma500',
  'nvidia',
  'rockchip',
  'msm',
  'clock_rounding',
  'firmware_framebuffer',
  'unnamed',
]

sources += files('diagnosis_data.cpp', 'driver.cpp', 'wire.cpp')
driver_list = ''
foreach driver : drivers
  sources += files(driver + '.cpp')
  driver_list += 'EACH(@0@_driver) '.format(driver)
endforeach
configure_file(output: 'driver_list.hpp', configuration: {'PANELCHECK_DRIVERS(EACH)': driver_list})
configure_file(
  input: 'diagnosis_text.hpp.in',
  output: 'diagnosis_text.hpp',
  configuration: {'text': import('fs').read('../../data/diagnosis.toml')},
)
