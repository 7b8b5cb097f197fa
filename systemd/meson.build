# systemd looks in lib/, whatever libdir is, under both /usr and /usr/local.
systemddir = prefix / 'lib' / 'systemd'

units = ['panelcheck-gate.service']
if 'daemon' in parts
  units += 'panelcheck.service'
  install_data('panelcheck.catalog', install_dir: systemddir / 'catalog')
endif
foreach unit : units
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {'bindir': bindir, 'settingsdir': settingsdir},
    install_dir: systemddir / 'system',
  )
endforeach
install_data('prometheus/panelcheck.rules.yml', install_dir: pkgdatadir / 'prometheus')
