configure_file(
  output: 'build_config.hpp',
  configuration: {
    'PANELCHECK_VERSION': '"@0@"'.format(meson.project_version()),
    'PANELCHECK_BIN_DIR': '"@0@"'.format(bindir),
    'PANELCHECK_LIBEXEC_DIR': '"@0@"'.format(libexecdir),
    'PANELCHECK_DATA_DIR': '"@0@"'.format(pkgdatadir),
    'PANELCHECK_SETTINGS_DIR': '"@0@"'.format(settingsdir),
  },
)

libdrm = dependency('libdrm', include_type: 'system')
libraries = [
  libdrm,
  dependency('libudev', include_type: 'system'),
  dependency('libsystemd', include_type: 'system'),
  dependency('spdlog', include_type: 'system'),
  dependency('fmt', include_type: 'system'),
  dependency('tomlplusplus', include_type: 'system'),
  dependency('nlohmann_json', include_type: 'system'),
  cpp.find_library('fdt', has_headers: 'libfdt.h'),
]
headers = include_directories('../include', '.')

sources = []
subdir('base')
subdir('timing')
subdir('edid')
subdir('snapshot')
subdir('panel')
subdir('driver')
subdir('source')
subdir('judge')
subdir('suggest')
subdir('datasheet')
subdir('report')
subdir('config')
subdir('daemon')
subdir('cli')

core = declare_dependency(
  link_with: static_library('panelcheck', sources, include_directories: headers, dependencies: libraries),
  include_directories: headers,
  dependencies: libraries,
)
command_programs = []
foreach command : ['daemon', 'image']
  command_programs += executable(
    'panelcheck-' + command,
    command + '_main.cpp',
    dependencies: core,
    install: true,
    install_dir: libexecdir,
  )
endforeach
panelcheck = executable('panelcheck', 'main.cpp', dependencies: core, link_depends: command_programs, install: true)

# How a build that is not installed finds the checkout's panels.
run_command(
  'ln', '-sfn', meson.project_source_root(), meson.current_build_dir() / 'panelcheck-checkout',
  check: true,
)
