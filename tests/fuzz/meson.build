foreach target : ['datasheet', 'image', 'input', 'finder', 'toml', 'vbt']
  executable(
    target + '-fuzzer',
    target + '_fuzzer.cpp',
    dependencies: core,
    link_args: '-fsanitize=fuzzer',
  )
endforeach
