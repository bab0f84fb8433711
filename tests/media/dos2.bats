#!/usr/bin/env bats
# The original DOSes, run on disks of ours, must do to them just what we do.
load ../cli/helpers

MASTERS=$ROOT/../shared/media/masters

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cat >copy.c <<'END'
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>
static char bytes[15000];
void main(void)
{
    int file = open("D2:A.DAT", O_RDONLY), size = read(file, bytes, sizeof bytes);
    close(file);
    remove("D2:OLD.DAT");
    file = open("D2:B.DAT", O_WRONLY | O_CREAT | O_TRUNC);
    write(file, bytes, size);
    close(file);
    puts("DONE");
    for (;;) {}
}
END
    cl65 -t atari --start-addr 0x3400 -o copy.xex copy.c
}

# dos_copies MASTER NAME FS SIZE [STEP...]: the program, under that NAME, changes theirs.atr.
dos_copies() {
    noise 700 1 >OLD.DAT
    noise 15000 2 >A.DAT
    noise 66000 3 >FILLER.DAT
    cat "$MASTERS/$1" >dos.atr
    atr rm -f 'dos.atr:*.C??' dos.atr:AUTORUN.SYS
    atr cp -f "$BATS_FILE_TMPDIR/copy.xex" "dos.atr:$2"
    atr build -o theirs.atr --fs "$3" --size "$4" OLD.DAT A.DAT FILLER.DAT
    cp theirs.atr ours.atr
    atr boot --write dos.atr theirs.atr "${@:5}" --expect DONE
    atr cat theirs.atr:B.DAT | cmp - A.DAT
    atr fsck theirs.atr
}

same_as_ours() {
    atr rm ours.atr:OLD.DAT
    atr cp A.DAT ours.atr:B.DAT
    atr diff theirs.atr ours.atr
}

@test "DOS 2.5 and we write the same sectors, into the high ones" {
    dos_copies dos25.atr AUTORUN.SYS dos25 ed
    same_as_ours
}

@test "MyDOS and we write the same sectors, with plain links" {
    dos_copies mydos453.atr COPY.XEX mydos ed --expect 'Select Item' --type 'LCOPY.XEX\n'
    same_as_ours
}

@test "LiteDOS reads and writes our disks" {
    dos_copies litedos301.atr COPY.AU0 litedos ed
    dos_copies litedos301.atr COPY.AU0 litedos dd
}
