#!/usr/bin/env bats
# --text, --as-text and lists, with text as people save it.
load helpers

# variants TEXT: saves it, given with a line feed after each line, in every way as v/*.
variants() {
    mkdir v
    printf %s "$1" >v/lf
    printf %s "${1%$'\n'}" >v/no-last-newline
    printf %s "${1//$'\n'/$'\r\n'}" >v/crlf
    printf %s "${1//$'\n'/$'\r'}" >v/cr
    { bytes efbbbf; cat v/crlf; } >v/bom
    { bytes fffe; iconv -f UTF-8 -t UTF-16LE v/crlf; } >v/utf-16le
    { bytes feff; iconv -f UTF-8 -t UTF-16BE v/lf; } >v/utf-16be
    iconv -f UTF-8 -t UTF-16LE v/lf >v/utf-16-no-bom
}

@test "line ends, tabs and graphics become ATASCII, however the file was saved" {
    variants $'One {line}\n\n\t♥─`|~\n'
    atr format a.atr
    for file in v/*; do
        atr cp --text "$file" a.atr:T
        equal "$file $(atr cat a.atr:T | peek - 0 99)" "$file 4f6e65207b6c696e657d9b9b7f0012607c7e9b"
    done
    atr cat --text a.atr:T | cmp - v/lf
}

@test "a list gives the same disk, however it was saved" {
    echo 1 >one
    echo 2 >'twö 2'
    atr build -o wanted.atr one TWO='twö 2'
    variants $'# inputs\none \n\n  TWO=twö 2\n'
    for file in v/*; do
        atr build -o a.atr "@$file"
        cmp a.atr wanted.atr
    done
    fails 3 'is not text' atr build -o b.atr @wanted.atr
}

@test "all 256 bytes go to the host and back" {
    bytes "$(printf %02x {0..255})" >ALL
    atr build -o a.atr ALL
    atr cp --text a.atr:ALL host.txt
    iconv -f UTF-8 -t UTF-8 host.txt >/dev/null
    equal "$(tail -c 3 host.txt | peek - 0 3)" ee83bf
    atr cp --text host.txt a.atr:BACK
    atr cat a.atr:BACK | cmp - ALL
}

@test "a character that ATASCII lacks is named, with its place and its plain form" {
    atr format a.atr
    printf 'fine\nsay “so”\n' >quote.txt
    leaves a.atr 1 'quote.txt: line 2, column 5' atr cp --text quote.txt a.atr:
    contains "$stderr" 'curly quote; write "'
    printf '😀' | iconv -f UTF-8 -t UTF-16 >face.txt
    leaves a.atr 1 'U+1F600' atr cp --text face.txt a.atr:
    printf 'caf\xe9\n' >latin.txt
    leaves a.atr 1 'not UTF-8' atr cp --text latin.txt a.atr:
    printf 'A\x9b' >atari.txt
    leaves a.atr 1 'ATASCII already' atr cp --text atari.txt a.atr:
}

@test "--eol changes line ends and nothing else" {
    atr format a.atr
    printf 'a\tb\r\n\xff' >T
    atr cp --eol T a.atr:
    equal "$(atr cat a.atr:T | peek - 0 9)" 6109620d9bff
    atr cat --eol a.atr:T | cmp - T
}

@test "cat converts a file that is already on the host" {
    printf 'A\x9b' >atari.txt
    equal "$(atr cat --text atari.txt)" A
}

@test "the Control-Z that pads a text from CP/M or XMODEM is dropped" {
    printf 'A\r\n\032\032\032' >A.TXT
    atr build -o a.atr A.TXT --as-text A.TXT
    equal "$(atr cat a.atr:A.TXT | peek - 0 9)" 419b
}
