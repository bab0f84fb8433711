#!/usr/bin/env bats
load helpers

# Prints the code that stores the byte at the address, both in hex.
store() {
    printf 'a9%s 8d%s%s ' "$2" "${1:2}" "${1:0:2}"
}

# segment ADDRESS HEX
segment() {
    local data=${2// /}
    local last=$((0x$1 + ${#data} / 2 - 1))
    bytes "${1:2}${1:0:2} $(printf %02x%02x $((last % 256)) $((last / 256))) $data"
}

# program ADDRESS: when run, it stores $42 at $0480 and PACTL at $0481, and returns.
program() {
    bytes ffff
    segment "$1" "ad02d3 8d8104 $(store 0480 42) 60"
    segment 02e0 "${1:2}${1:0:2}"
}

gaps_of() {
    atr convert "$1" gaps.hex
    awk '/^data/ { print $2 + 0 }' gaps.hex | xargs
}

@test "the tape holds a short loader, then the program unchanged" {
    program 2000 >p.xex
    run -0 atr xex2cas p.xex t.cas
    equal "$output" ''
    equal "$(atr ls t.cas | xargs)" '01.BOT 02.XEX'
    equal "$(atr cat t.cas:01.BOT | wc -c)" 384
    atr cat t.cas:02.XEX | cmp - p.xex
    atr fsck t.cas
}

@test "build --run makes the same tape, from a disk or a pipe too" {
    program 2000 >p.xex
    atr xex2cas --baud 900 --label Demo p.xex t.cas
    atr build -o built.cas --baud 900 --label Demo --run p.xex
    cmp t.cas built.cas
    atr build -o d.atr p.xex
    atr xex2cas --baud 900 --label Demo d.atr:P.XEX - | cmp - t.cas
    atr xex2cas --baud 900 --label Demo - - <p.xex | cmp - t.cas
    equal "$(peek t.cas 0 20)" 46554a490400000044656d6f6261756400008403
}

@test "the record after an INIT segment has a longer gap" {
    { bytes ffff && segment 2000 "$(printf '60%.0s' {1..200})" && segment 02e2 0020 &&
        segment 3000 "$(printf '60%.0s' {1..200})"; } >p.xex
    atr xex2cas p.xex t.cas
    equal "$(gaps_of t.cas)" '20000 250 250 250 3000 250 4000 250 250'
}

@test "a program that would overwrite the loader is refused, with an address that would do" {
    program 0850 >p.xex
    # shellcheck disable=SC2016
    fails 1 '$0700-$0852' atr xex2cas p.xex t.cas
    fails 1 'a loader address of 0x0500' atr xex2cas p.xex t.cas
    [[ ! -e t.cas ]]
    program 0853 >p.xex
    atr xex2cas p.xex t.cas
}

@test "bad input and bad options leave the old tape" {
    program 2000 >p.xex
    atr xex2cas p.xex t.cas
    cp t.cas before.cas
    head -c 10 p.xex >cut.xex
    echo text >text
    atr build -o two.atr p.xex text
    fails 3 'cut.xex: ' atr xex2cas cut.xex t.cas
    fails 3 'not an Atari executable' atr xex2cas text t.cas
    fails 2 'is not one file' atr xex2cas 'two.atr:*' t.cas
    fails 2 '--baud' atr xex2cas --baud 1408 p.xex t.cas
    fails 2 'must end in' atr xex2cas --loader-address 0x780 p.xex t.cas
    fails 0 'plays for 0:29 at 1400 baud' atr xex2cas --dry-run --baud 1400 p.xex t.cas
    cmp t.cas before.cas
}
