#!/usr/bin/env bats
# The forms of the older tool of the same name.
load helpers

@test "mkfs makes its three formats, over whatever is there, with any boot sectors" {
    noise 384 >boot.bin
    while read -r format length; do
        atr disk.img mkfs "$format" boot.bin
        equal "$(size_of disk.img)" "$length"
        atr sector --raw disk.img 1-3 | cmp - boot.bin
    done <<'END'
dos2.0s 92176
dos2.5 133136
dos2.0d 183952
END
}

@test "files go in, are listed, renamed, read, taken out and removed" {
    atr a.atr mkfs dos2.0s
    echo line >host.txt
    touch dos.sys b
    atr a.atr put -l host.txt z.txt
    atr a.atr put host.txt
    atr a.atr w dos.sys b
    equal "$(atr a.atr)" $'b\nhost.txt\nz.txt'
    equal "$(atr a.atr ls -a1)" $'b\ndos.sys\nhost.txt\nz.txt'
    contains "$(atr a.atr ls -l)" 'sectors free'
    atr a.atr mv z.txt y.txt
    equal "$(atr a.atr cat y.txt)" $'line\x9b'
    equal "$(atr a.atr cat -l y.txt)" line
    atr a.atr get -l y.txt
    cmp y.txt host.txt
    atr a.atr x -o out
    equal "$(echo out/*)" 'out/b out/host.txt out/y.txt'
    atr a.atr rm b
    equal "$(atr a.atr free)" '704 free sectors, 90112 free bytes'
    fails 2 atr-migrating atr a.atr get -z y.txt
}

@test "check finds a fault that fix mends" {
    atr a.atr mkfs dos2.0s
    poke a.atr $((16 + 359 * 128 + 3)) 00
    run -1 atr a.atr check
    atr a.atr fix
    atr a.atr check
}
