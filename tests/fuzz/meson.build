fuzzers = []
foreach parser : ['acq', 'aecg', 'annotations', 'archive', 'atc', 'dicom', 'edf', 'environment', 'fit', 'hrm', 'ishne',
                  'mat', 'mfer', 'muse', 'ods', 'protocol', 'scp', 'sierra', 'sound', 'text', 'wfdb', 'xlsx']
  fuzzers += executable('fuzz-' + parser, 'fuzz-parser.c',
    c_args: '-DBW_PARSER="@0@"'.format(parser),
    link_args: '-fsanitize=fuzzer',
    dependencies: support_dep,
  )
endforeach

alias_target('fuzzers', fuzzers)
