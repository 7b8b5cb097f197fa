# The distribution's Python comes first: one of pyenv or the like does not see its modules.
python = find_program('/usr/bin/python3', 'python3')
# The tests call every command.
if parts.keys().length() == 3
  test(
    'cli',
    python,
    # That file tests the contributors' scripts, and not the program.
    args: ['-B', '-m', 'pytest', '-q', '-n', 'auto', 'tests/cli', '--ignore=tests/cli/test_scripts.py'],
    depends: programs,
    env: {'PANELCHECK': programs[0].full_path()},
    is_parallel: false,
    timeout: 0,
    workdir: meson.project_source_root(),
  )
endif
