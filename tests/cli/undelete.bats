#!/usr/bin/env bats
load helpers
load filesystem_helpers

@test "undelete brings back a file and its sectors, on every file system that keeps them" {
    for fs in dos1 dos2 dos25 mydos litedos sparta dos3 dos4 dosxe; do
        three_files d.atr --fs $fs
        local free
        free=$(free_on d.atr)
        atr rm d.atr:B
        equal "$(names --deleted d.atr)" B
        atr undelete d.atr:B
        holds d.atr A B C
        equal "$(free_on d.atr)" "$free"
        atr fsck d.atr
    done
}

@test "undelete is the exact reverse of rm, for a file that reaches the high sectors too" {
    noise 100000 >BIG
    three_files d.atr --size ed BIG
    cp d.atr before.atr
    atr rm 'd.atr:*'
    atr undelete 'd.atr:*'
    cmp d.atr before.atr
}

@test "a file whose sectors were reused is refused, even once they are free again" {
    three_files d.atr
    atr rm 'd.atr:*'
    atr cp B d.atr:NEW
    leaves d.atr 1 'B: can'\''t be undeleted' atr undelete 'd.atr:*'
    atr rm d.atr:NEW
    leaves d.atr 1 'reused' atr undelete d.atr:B
    leaves d.atr 1 'not found' atr ls d.atr:B
    run -0 --separate-stderr atr undelete -k 'd.atr:*'
    contains "$stderr" 'warning: B:'
    equal "$(names d.atr)" 'NEW C'
    fails 1 'nothing could be undeleted' atr undelete -k 'd.atr:*'
}

@test "a name that is taken needs --as" {
    three_files d.atr
    atr rm d.atr:B
    atr rename d.atr:C B
    leaves d.atr 1 'B already exists' atr undelete d.atr:B
    leaves d.atr 1 'bad name' atr undelete d.atr:B --as far_too_long
    fails 2 'names one file' atr undelete d.atr:B d.atr:C --as X
    atr undelete d.atr:B --as old.b
    atr cat d.atr:OLD.B | cmp - B
}

@test "a live, a missing and an open file can't be undeleted" {
    three_files d.atr
    set_entry d.atr 2 0 43
    leaves d.atr 1 'no such deleted file' atr undelete d.atr:A
    leaves d.atr 1 'no such deleted file' atr undelete d.atr:NONE
    leaves d.atr 1 'was left open' atr undelete d.atr:C
}

@test "-r brings back a folder with all that was in it" {
    mkdir -p in/P/Q
    noise 300 1 >in/P/A
    noise 900 2 >in/P/Q/B
    for fs in mydos sparta; do
        atr build -o d.atr --fs $fs in
        atr rm -r d.atr:P
        atr undelete -r d.atr:P
        atr cp -r d.atr: $fs
        diff -r in $fs
        atr fsck d.atr
    done
}

@test "a file that a newer deleted one lay over is refused, though its chain still adds up" {
    disk mydos qd A=253 B=506
    noise 759 9 >C
    atr rm 'd.atr:*'
    atr cp C d.atr:
    atr rm d.atr:C
    leaves d.atr 1 'reused (C)' atr undelete d.atr:B
    atr undelete d.atr:C
    holds d.atr C
}

@test "a SpartaDOS file whose map was overwritten with zeros does not come back as a hole" {
    disk sparta sd A=100 B=100
    head -c 500 /dev/zero >ZEROS
    atr rm 'd.atr:*'
    atr cp ZEROS d.atr:
    atr rm d.atr:ZEROS
    atr cp A d.atr:
    leaves d.atr 1 'map sector 9 lists no data' atr undelete d.atr:B
}
