#!/usr/bin/env bats
# DOS 3 disks. The expected bytes are those that DOS 3 writes for the same files.
load helpers
load filesystem_helpers

@test "a fresh disk has 87 blocks, or 127 on ed" {
    atr format --fs dos3 d.atr
    equal "$(peek d.atr "$(at 1)" 6) $(fact bootable)" '010900320632 false'
    equal "$(peek d.atr "$(at 16 14)" 2)" 57a5
    equal "$(peek d.atr "$(at 24 86)" 2)" feff
    atr format -f --fs dos3 --size ed d.atr
    equal "$(peek d.atr "$(at 16 14)" 2)" 7fa5
    fails 1 'sd and ed' atr format --fs dos3 --size dd e.atr
}

@test "an empty file and one of 1024 bytes each take a block" {
    disk dos3 sd Z=0 A=1024 B=1025
    equal "$(peek d.atr "$(at 16 16)" 16)" c05a2020202020202020202001000000
    equal "$(peek d.atr "$(at 16 44)" 4)" 01010004
    equal "$(peek d.atr "$(at 24)" 5)" fdfd03fdfe
}

@test "the length wraps at 65536" {
    disk dos3 sd A=66000
    equal "$(peek d.atr "$(at 16 28)" 4)" 4100d001
    holds d.atr A
}

@test "the flags are c2 when locked and 80 when deleted" {
    disk dos3 sd A=10
    atr lock d.atr:A
    equal "$(peek d.atr "$(at 16 16)" 1)" c2
    atr rm -f d.atr:A
    equal "$(peek d.atr "$(at 16 16)" 1)" 80
    equal "$(peek d.atr "$(at 24)" 1)" fe
}

@test "a name that DOS 3 can't open draws a warning" {
    atr format --fs dos3 d.atr
    echo >A_B
    fails 0 'only letters and digits' atr cp A_B d.atr:
}

@test "undelete follows a file around another, and says that it guessed" {
    disk dos3 sd GAP=10 B=10
    atr rm d.atr:GAP
    noise 3000 9 >A
    atr cp A d.atr:
    atr rm d.atr:A
    fails 0 'a guess' atr undelete d.atr:A
    holds d.atr A B
}

@test "undelete refuses to guess where another deleted file starts" {
    disk dos3 sd GAP=10 B=10
    atr rm d.atr:GAP
    noise 3000 9 >A
    atr cp A d.atr:
    atr rm d.atr:A d.atr:B
    fails 1 'another deleted file' atr undelete d.atr:A
}

@test "a block that links to itself stops the read, and repair loses nothing" {
    disk dos3 sd A=3072
    poke d.atr "$(at 24 1)" 01
    fails 3 'loops back to block 1' atr cat d.atr:A
    mends d.atr 'loops back'
    atr cat d.atr:A d.atr:LOST001.DAT | cmp - A
}

@test "a wrong block count is a warning, and repair corrects it" {
    disk dos3 sd A=3000
    cp d.atr sound.atr
    poke d.atr "$(at 16 28)" 07
    fails 0 'its entry says 56 sectors' atr cp d.atr:A copy
    cmp copy A
    mends d.atr 'counts 7 blocks'
    cmp d.atr sound.atr
}

@test "a new file that was left open owns nothing" {
    disk dos3 sd A=10
    poke d.atr "$(at 16 32)" c14f50454e2020202020202001010000
    mends d.atr 'left open'
    equal "$(atr ls d.atr)" A
}

@test "a short image gives up what it has" {
    disk dos3 sd A=1024 B=1024
    head -c "$(at 37)" d.atr >cut.atr
    atr cat cut.atr:A | cmp - A
    fails 3 'sector 37 is missing' atr cat cut.atr:B
}

@test "a length that leaves whole blocks over is damage, and repair keeps them" {
    disk dos3 sd A=3072
    poke d.atr "$(at 16 30)" 6400
    fails 3 'has 3 blocks, not 1' atr cat d.atr:A
    finds d.atr byte-count:A:25
    mends d.atr 'wrote the 3072 bytes'
    holds d.atr A
}

@test "a link to a block that the disk lacks is off the disk" {
    disk dos3 sd A=2048
    poke d.atr "$(at 24)" c8
    finds d.atr 'off-disk:A:25 lost::33'
}
