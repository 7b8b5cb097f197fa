# systemd looks in lib/, whatever libdir is, under both /usr and /usr/local.
systemddir = prefix / 'lib' / 'systemd'

foreach unit : ['panelcheck.service', 'panelcheck-gate.service']
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {'bindir': bindir, 'settingsdir': settingsdir},
    install_dir: systemddir / 'system',
  )
endforeach
install_data('panelcheck.catalog', install_dir: systemddir / 'catalog')
install_data('prometheus/panelcheck.rules.yml', install_dir: pkgdatadir / 'prometheus')
