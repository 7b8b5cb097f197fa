install_data('example-capture.json', 'panelcheck.toml', 'report.schema.json', install_dir: pkgdatadir)
custom_target(
  output: 'panels.index',
  command: [find_program('index-panels'), meson.project_source_root() / 'panels'],
  capture: true,
  build_always_stale: true,
  install: true,
  install_dir: pkgdatadir,
)

datadir = get_option('datadir')
install_data(
  'completion/panelcheck.bash',
  rename: 'panelcheck',
  install_dir: datadir / 'bash-completion/completions',
)
install_data('completion/_panelcheck', install_dir: datadir / get_option('zsh_completion_dir'))
install_data('completion/panelcheck.fish', install_dir: datadir / 'fish/vendor_completions.d')
