# Files that atr only reads, made byte by byte from their layouts.

filled() {
    head -c 128 /dev/zero | tr '\0' "$1"
}

# Track 0 has sector 1; sector 2 twice, first with a bad CRC; and sector 3, weak from byte 16.
atx() {
    bytes '41543858 0100 0000 00000000 00000000 0000 0000 00000000 00000000 30000000 90020000'
    bytes '00000000 00000000 00000000'
    bytes '60020000 0000 0000 00 00 0400 00000000 00000000 20000000 00000000 00000000'
    bytes '28000000 01 00 0000'
    bytes '01 00 0010 50000000  02 08 0020 d0000000  02 00 0040 50010000  03 48 0050 d0010000'
    bytes '08020000 00 00 0000'
    for letter in A B C D; do filled $letter; done
    bytes '08000000 10 03 1000  00000000 00000000'
}

# Three sectors: 1 has an extra copy, 2 is missing, and 3 has a bad CRC.
pro() {
    bytes '0004 5033 0000 0003 0000000000000000'
    bytes '10ffe000 0001 0001 00000000' && filled A
    bytes '10efe000 0000 0000 00000000' && filled B
    bytes '10f7e000 0000 0000 00000000' && filled C
    bytes '10ffe000 0000 0000 00000000' && filled D
}

# line NUMBER STATEMENT...: each statement is hex, without its offset byte.
line() {
    local body='' statement
    for statement in "${@:2}"; do
        statement=${statement// /}
        body+=$(printf %02x $((4 + (${#body} + ${#statement}) / 2)))$statement
    done
    printf %s%02x%s "$(le16 "$1")" $((3 + ${#body} / 2)) "$body"
}

# program NAMES LINE...: with the values of three variables: a number, a string and an array.
program() {
    local lines names_end=$((256 + ${#1} / 2))
    lines=$(printf %s "${@:2}")
    local end=$((names_end + 25 + ${#lines} / 2))
    bytes "0000 0001 $(le16 $names_end) $(le16 $((names_end + 1))) $(le16 $((names_end + 25)))"
    bytes "$(le16 $end) $(le16 $((end + 6))) $1 00"
    bytes "0000000000000000 8001000000000000 4002000000000000 $lines 0080 06 06 1516"
}
