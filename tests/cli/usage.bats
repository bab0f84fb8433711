#!/usr/bin/env bats
# The rules of every command, and what a mistake is told.
load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    echo text >A.TXT
    atr build -o a.atr A.TXT
}

@test "help and the version go to standard output" {
    run -0 --separate-stderr atr --help
    contains "$output" 'wav2cas'
    equal "$(atr help ls)" "$(atr ls --help)"
    run -0 atr --version
    contains "${lines[0]}" 'atr 1.'
    contains "$output" 'libarchive 3.'
    contains "$output" 'libsndfile 1.'
    fails 2 'usage: atr COMMAND' atr
}

@test "a mistyped command or option suggests the nearest" {
    fails 2 "did you mean 'build'" atr biuld
    fails 2 "did you mean 'ls'" atr dir a.atr
    fails 2 'lists them' atr frobnicate
    fails 2 'did you mean --json' atr ls --jsno a.atr
    fails 2 'did you mean --recursive' atr ls --rec a.atr
    fails 2 'takes no value' atr ls --long=yes a.atr
    fails 2 'needs a value' atr ls a.atr --fs
    fails 2 'unknown option -z' atr ls -lz a.atr
}

@test "options may follow operands, and -- ends them" {
    equal "$(POSIXLY_CORRECT=1 atr ls a.atr --lower)" a.txt
    mv a.atr ./--lower
    equal "$(atr ls -- --lower)" A.TXT
}

@test "typical mistakes are told what to do next" {
    mkdir folder
    fails 2 'IMAGE:FILE' atr rm a.atr A.TXT
    fails 2 'IMAGE:FILE' atr cat a.atr
    fails 2 'wildcard unquoted' atr rename a.atr:A.TXT B.TXT C.TXT
    fails 2 'too few operands' atr cp a.atr:A.TXT
    fails 2 'the command comes first' atr a.atr info
    fails 2 "leave out ':A.TXT'" atr sector a.atr:A.TXT
    fails 3 'is a folder' atr ls folder
    fails 3 'no such file' atr cp A.TXT new.atr:
    bytes 'ffff 0020 0020 60' >p.xex
    fails 3 'atr build --run' atr ls p.xex
}
