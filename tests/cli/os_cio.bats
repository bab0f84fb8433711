# CIO itself. The expected values are from the OS manual, section 5 and appendix B.
load helpers
load os/guest

@test "a check that does not hold fails its program" {
    assemble <<<'expect LMARGN, 3'
    run -1 atr boot guest.xex --expect-mem 0x600=01
}

@test "open fills in the IOCB, close frees it, and closing twice is no error" {
    guest <<'EOF'
        open 1, "K3:", OPNIN, 0
        stx BUFFER
        expect_status 1
        expect BUFFER, $10
        expect ICSTA + $10, 1
        expect ICHID + $10, 12
        expect ICDNO + $10, 3
        close 1
        expect_status 1
        expect ICHID + $10, $FF
        close 1
        expect_status 1
EOF
}

@test "statuses 129 to 135 and 146: the misuses that CIO catches" {
    guest <<'EOF'
        open 0, "K:", OPNIN, 0
        expect_status 129
        open 1, "Q:", OPNIN, 0
        expect_status 130
        open 1, "P:", OPNOT, 0
        transfer 1, GETCHR, BUFFER, 1
        expect_status 131
        call_cio 1, 2
        expect_status 132
        put 2, "A"
        expect_status 133
        ldx #$11
        jsr CIOV
        expect_status 134
        ldx #$80
        jsr CIOV
        expect_status 134
        open 2, "K:", OPNIN, 0
        put 2, "A"
        expect_status 135
        call_cio 2, 99
        expect_status 146
EOF
}

@test "the put vector of a closed IOCB gives 133, and that of E: prints without CIO" {
    guest <<'EOF'
        ldx #$30
        jsr direct
        expect_status 133
        ldx #0
        jsr direct
        expect_status 1
        finish
direct: lda ICPTH,x
        pha
        lda ICPTL,x
        pha
        lda #'Z'
        rts
EOF
    shows Z
}

# A device T: that gives the bytes at `source`, then an end of file, and keeps what it is given.
with_test_device() {
    guest <<EOF
        ldx #'T'
        lda #>table
        ldy #<table
        jsr PHENTV
        expect_carry 0
$(cat)
        finish
table:  .word done - 1, done - 1, give - 1, keep - 1, done - 1, special - 1
give:   ldx given
        inc given
        lda source,x
        bne done
        ldy #EOFERR
        rts
special:
        lda ICCOMZ
keep:   ldx count
        inc count
        sta kept,x
done:   ldy #1
        rts
source: .byte "ONE", EOL, "TOO LONG", EOL, "END", 0
given:  .byte 0
count:  .byte 0
kept:   .res 32
EOF
}

@test "statuses 137 and 136: records end at an EOL, a full buffer or the end of the file" {
    with_test_device <<'EOF'
        open 1, "T:", OPNIN, 0
        transfer 1, GETREC, BUFFER, 4
        expect_status 1
        expect_bytes BUFFER, {"ONE", EOL}
        expect_word ICBAL + $10, BUFFER
        transfer 1, GETREC, BUFFER, 5
        expect_status 137
        expect_bytes BUFFER, "TOO "
        expect_word ICBLL + $10, 5
        transfer 1, GETREC, BUFFER, 100
        expect_status 136
        expect_word ICBLL + $10, 3
EOF
}

@test "bytes pass over an EOL, and a length of zero moves one byte in A" {
    with_test_device <<'EOF'
        open 1, "T:", OPNIN | OPNOT, 0
        transfer 1, GETCHR, BUFFER, 6
        expect_bytes BUFFER, {"ONE", EOL, "TO"}
        transfer 1, GETCHR, BUFFER, 0
        expect_a 'O'
        lda #'!'
        call_cio 1, PUTCHR
        put 1, {"A", EOL, "B"}
        expect_bytes kept, {"!A", EOL, "B", 0}
EOF
}

@test "a record that is put stops at its EOL, or is given one" {
    with_test_device <<'EOF'
        open 1, "T:", OPNOT, 0
        send 1, PUTREC, {"A", EOL, "B"}
        expect_word ICBLL + $10, 2
        send 1, PUTREC, "CD"
        expect CIOCHR, 'D'
        expect_bytes kept, {"A", EOL, "CD", EOL, 0}
EOF
}

@test "status and special commands work on a closed IOCB and leave it closed" {
    with_test_device <<'EOF'
        xio 1, 200, "T:", 0, 0
        expect_status 1
        expect kept, 200
        xio 1, STATIS, "T:", 0, 0
        expect_status 1
        expect ICHID + $10, $FF
        xio 1, STATIS, "Q:", 0, 0
        expect_status 130
EOF
}

@test "adding a handler is refused when its letter is taken or the table is full" {
    guest <<'EOF'
        ldx #'E'
        jsr PHENTV
        expect_carry 1
        poke BUFFER, 'a'
more:   ldx BUFFER
        inc BUFFER
        jsr PHENTV
        bcc more
        php
        pla
        and #$80
        expect_a $80
EOF
}

@test "--trace cio gives each call with its arguments and result" {
    assemble <<'EOF'
        open 1, "Q:FILE.TXT", OPNIN, 0
        send 0, PUTREC, {"SAY ", '"', 1, EOL}
        xio 2, 99, "K:", 1, 2
        xio 2, STATIS, "E:", 0, 0
        dpoke ICBLL, 0
        lda #'!'
        call_cio 0, PUTCHR
        transfer 0, PUTCHR, BUFFER, 60
        close 1
        ldx #1
        jsr CIOV
EOF
    run -0 --separate-stderr atr boot guest.xex --trace cio --expect-mem 0x600=01
    contains "$stderr" 'cio open(#0, "E:", 12, 0) = 1'
    contains "$stderr" 'cio open(#1, "Q:FILE.TXT", 4, 0) = 130 (no such device)'
    contains "$stderr" 'cio put_line(#0, "SAY \"\x01\n", 7) = 1'
    contains "$stderr" 'cio xio(99, #2, "K:", 1, 2) = 146 (not implemented)'
    contains "$stderr" 'cio status(#2, "E:") = 1'
    contains "$stderr" "cio put(#0, '!') = 1"
    contains "$stderr" '\x00"..., 60) = 1'
    contains "$stderr" 'cio close(#1) = 1'
    contains "$stderr" '= 134 (invalid IOCB)'
}
