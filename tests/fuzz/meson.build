fuzzers = []
foreach parser : ['annotations', 'atc', 'edf', 'environment', 'hrm', 'ishne', 'protocol', 'sound', 'text', 'wfdb']
  fuzzers += executable('fuzz-' + parser, 'fuzz-parser.c',
    c_args: '-DBW_PARSER="@0@"'.format(parser),
    link_args: '-fsanitize=fuzzer',
    dependencies: support_dep,
  )
endforeach

alias_target('fuzzers', fuzzers)
