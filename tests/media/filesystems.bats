#!/usr/bin/env bats
# Real SpartaDOS, DOS 3, DOS 4 and DOS XE disks, and those DOSes at work on disks of ours.
load ../cli/helpers
load ../cli/filesystem_helpers

MEDIA=$ROOT/../shared/media

@test "the masters are sound, and adding and removing a file leaves their files alone" {
    echo >A
    for master in masters/{sparta32d,dos3,dosxe}.atr disks/binkul-{spartados-1-1-hs,dos-ii-4-0-cp}.atr; do
        rm -rf before after
        cat "$MEDIA/$master" >d.atr
        atr fsck d.atr
        atr cp -r d.atr: before
        atr cp -f A d.atr: || { [ "$(fact free_sectors)" -lt 4 ] && continue; }
        atr rm -f d.atr:A
        atr cp -r d.atr: after
        diff -r before after
        atr fsck d.atr
    done
}

@test "DOS 4 copies a file on each size of our disks" {
    for case in sd:A ed:B dd:D qd:E; do
        disk dos4 "${case%:*}" FILLER=60000 A=1240
        atr boot --write "$MEDIA/disks/binkul-dos-ii-4-0-cp.atr" d.atr \
            --expect 'SELECT ITEM' --type 'A\n' --expect 'IDENTIFY MODE' \
            --type "N\n2\n${case#*:}\nC\nD2:A,D2:NEW\n2\n\n" --expect 'FREE SECTORS'
        cp A NEW
        holds d.atr FILLER A NEW
        atr fsck d.atr
    done
}

@test "DOS 4 lists the last file that we can put on each size of disk" {
    echo >A
    for case in sd:A ed:B dd:D qd:E; do
        atr format -f --fs dos4 --size "${case%:*}" d.atr
        for ((count = 0; ; count++)); do atr cp A "d.atr:F$count" || break; done
        run -0 atr boot "$MEDIA/disks/binkul-dos-ii-4-0-cp.atr" d.atr \
            --expect 'SELECT ITEM' --type 'A\n' --expect 'IDENTIFY MODE' \
            --type "N\n2\n${case#*:}\n2\n\n" --expect 'FREE SECTORS'
        contains "$output" " F$((count - 1)) "
    done
}

@test "a file that SpartaDOS erased comes back" {
    disk sparta sd A=9000 B=10
    atr boot --write "$MEDIA/masters/sparta32d.atr" d.atr --expect D1: \
        --type 'ERASE D2:A\nDIR D2:\n' --expect 'FREE SECTORS'
    equal "$(atr ls d.atr)" B
    atr undelete d.atr:A
    holds d.atr A B
    atr fsck d.atr
}

@test "a SpartaDOS directory keeps the sector that it grew by, as it does under the real DOS" {
    disk sparta sd A=1 B=1 C=1 D=1
    cp d.atr real.atr
    cat "$MEDIA/masters/sparta32d.atr" >master.atr
    atr boot --write master.atr real.atr --expect D1: \
        --type 'COPY D2:A D2:E\nERASE D2:E\nDIR D2:\n' --expect '705 FREE SECTORS'
    atr cp A d.atr:E
    atr rm d.atr:E
    equal "$(free_on d.atr) $(free_on real.atr)" '705 705'
}
