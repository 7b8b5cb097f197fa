foreach target : ['datasheet', 'image', 'input', 'modeline', 'toml']
  executable(
    target + '-fuzzer',
    target + '_fuzzer.cpp',
    dependencies: core,
    link_args: '-fsanitize=fuzzer',
  )
endforeach
