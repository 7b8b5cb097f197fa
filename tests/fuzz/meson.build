foreach target : ['datasheet', 'image', 'input', 'finder', 'toml']
  executable(
    target + '-fuzzer',
    target + '_fuzzer.cpp',
    dependencies: core,
    link_args: '-fsanitize=fuzzer',
  )
endforeach
