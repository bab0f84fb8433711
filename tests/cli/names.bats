#!/usr/bin/env bats
# Names on their way to and from the host.
load helpers

DIRECTORY=$((16 + 360 * 128))

# odd_disk NAME...: a.atr, whose file number N holds N and has those 11 bytes, in hex, as its name.
odd_disk() {
    local number inputs=()
    for ((number = 0; number < $#; number++)); do
        echo $number >F$number
        inputs+=("F$number")
    done
    atr build -o a.atr "${inputs[@]}"
    number=0
    for stored; do poke a.atr $((DIRECTORY + 16 * number++ + 5)) "$stored"; done
}

@test "inverse video, control codes and slashes list safely and extract inside the target" {
    odd_disk c1c2202020202020202020 1b5b324a20202020202020 2e2e2f4556494c20202020 \
        2020202020202020202020 2e2e202020202020202020 225c252a3f3a7e3e202020
    spelled=('%C1%C2' '%1B[2J' '%2E%2E%2FEVIL' '%20' '%2E%2E' '"%5C%25%2A%3F%3A%7E%3E')
    equal "$(names a.atr)" "${spelled[*]}"
    equal "$(json '[.files[].path] | join(" ")' atr ls a.atr)" "${spelled[*]}"
    mkdir -p outer/out
    atr cp -r a.atr: outer/out
    equal "$(ls outer)" out
    for number in "${!spelled[@]}"; do
        equal "$(cat "outer/out/${spelled[number]}")" "$number"
        equal "$(atr cat "a.atr:${spelled[number]}")" "$number"
    done
}

@test "namesakes are numbered, and the exact case is preferred" {
    odd_disk 4120202020202020202020 4120202020202020202020 6120202020202020202020
    equal "$(names a.atr)" 'A A~2 a'
    equal "$(atr cat a.atr:A~2 a.atr:a a.atr:A)" $'1\n2\n0'
    atr cp -r --lower a.atr: out
    equal "$(cat out/a out/a~2 out/a~3)" $'0\n1\n2'
}

@test "a host name is upper-cased, and one that the DOS can't open draws a warning" {
    atr format a.atr
    touch read.me 1st_try 'x%2Dy'
    run -0 --separate-stderr atr cp read.me 1st_try 'x%2Dy' a.atr:
    contains "$stderr" 1ST_TRY
    equal "$(names a.atr)" 'READ.ME 1ST_TRY X-Y'
}

@test "a name that doesn't fit is an error that names it" {
    atr format a.atr
    for name in muchtoolong.txt a.text 'a b' é a.b.c; do
        touch "$name"
        leaves a.atr 1 "$name" atr cp "$name" a.atr:
    done
}

@test "two long names that would clash are both named, and --shorten tells them apart" {
    mkdir in
    echo a >in/level_one_a.dat
    echo b >in/level_one_b.dat
    fails 1 level_one_a.dat atr build -o a.atr in
    contains "$stderr" level_one_b.dat
    run -0 --separate-stderr atr build -o a.atr --shorten in
    contains "$stderr" 'level_one_b.dat is stored as'
    equal "$(atr cat a.atr:'*.DAT')" $'a\nb'
    atr cp --shorten in/level_one_b.dat a.atr:
    equal "$(atr ls a.atr | sort -u | wc -l)" 3
    touch one ONE
    fails 1 'clashes with one' atr build -o a.atr one ONE
}

@test "host names may hold spaces, colons, accents and a leading dash" {
    mkdir 'my files: é'
    echo text >'my files: é/a: b'
    atr build -o './-x: é.atr' NAME='my files: é/a: b'
    atr cp -- 'my files: é/a: b' '-x: é.atr:COPY'
    atr cp -- '-x: é.atr:COPY' '-out: é'
    equal "$(cat -- '-out: é') $(names -- '-x: é.atr')" 'text NAME COPY'
}
