# E: and K:. The expected values are from the OS manual, section 5.
load helpers
load os/guest

@test "the cursor keys wrap at the edges, and clear goes home" {
    guest <<'EOF'
        print {"GONE", CLS, ATURW}
        expect_cursor 2, 23
        print ATLRW
        expect_cursor 39, 23
        print {ATRRW, ATDRW}
        expect_cursor 2, 0
        print {ATDRW, ATRRW, ATRRW, ATLRW, ATBEL, "X"}
EOF
    shows '' ' X'
}

@test "the cursor is the inverse of its character, unless CRSINH is set" {
    guest <<'EOF'
        print {"A", ATLRW}
        expect $BC42, $A1
        expect_word OLDADR, $BC42
        poke CRSINH, 1
        print ATDRW
        expect $BC42, $21
        expect $BC6A, 0
EOF
}

@test "Escape and DSPFLG show control codes instead of obeying them" {
    guest <<'EOF'
        print {ATESC, CLS, ATESC, ATESC}
        poke DSPFLG, 1
        print {ATURW, EOL}
        expect_bytes $BC42, {$7D, $5B, $5C, 0}
        expect_cursor 2, 1
EOF
}

@test "tabs are every eight columns, and can be set and cleared" {
    guest <<'EOF'
        print ATTAB
        expect_cursor 7, 0
        print {ATCTAB, "ABC", ATSTAB, CLS, ATTAB}
        expect_cursor 10, 0
        print {ATTAB, ATTAB, ATTAB, ATTAB}
        expect_cursor 39, 0
        print ATTAB
        expect_cursor 2, 1
EOF
}

@test "characters and lines are inserted and deleted" {
    guest <<'EOF'
        print {"ONE", EOL, "TWO", EOL, "THREE", ATRUB, EOL, ATRUB}
        position 3, 0
        print {ATDEL, ATINS, ATINS, "-"}
        position 9, 1
        print {ATDELL, ATINSL, "NEW"}
EOF
    shows 'O- E' NEW THRE
}

@test "a logical line grows to three rows, pushing the lines below it down" {
    guest <<EOF
        print {EOL, "BELOW"}
        position 2, 0
        print "$(repeated 80 A)"
        expect LOGMAP, %10011111
        expect LOGCOL, 86
EOF
    shows "$(repeated 38 A)" "$(repeated 38 A)" AAAA BELOW
}

@test "inserting and deleting carry text between the rows of a logical line" {
    guest <<EOF
        print {"$(repeated 36 A)Z", EOL, "BELOW"}
        position 2, 0
        print {ATINS, ATINS}
        expect \$BC6A, 'Z' - 32
        expect LOGMAP, %10111111
        print {ATDEL, ATDEL}
        expect LOGMAP, %11111111
        position 39, 0
        print {"!", ATRUB, ATRUB}
EOF
    shows "$(repeated 36 A)" BELOW
}

@test "scrolling drops the whole of the top logical line" {
    guest <<EOF
        print {"$(repeated 50 A)", EOL, "SECOND"}
        position 2, 23
        print EOL
        expect_cursor 2, 22
        position 39, 23
        print "XY"
        expect_cursor 3, 23
        expect LOGMAP + 2, %11111110
EOF
    contains "$output" $'X\nY'
    [[ $output != *A* ]]
}

@test "status 141: a cursor off the screen; status 128: Break" {
    guest <<'EOF'
        position 40, 0
        print "A"
        expect_status 141
        position 2, 24
        print "A"
        expect_status 141
        position 2, 0
        poke BRKKEY, 0
        print "A"
        expect_status 128
        print "B"
EOF
    shows B
}

@test "a line that is read leaves out its prompt and its trailing blanks" {
    guest --type 'YES  \n' <<'EOF'
        print "WELL? "
        transfer 0, GETREC, BUFFER, 100
        expect_word ICBLL, 4
        expect_bytes BUFFER, {"YES", EOL}
        expect_cursor 2, 1
EOF
}

@test "a line that is typed may run over rows and scroll the screen" {
    guest --type "$(repeated 60 A)B\\n" <<'EOF'
        position 2, 23
        print "?"
        transfer 0, GETREC, BUFFER, 120
        expect_word ICBLL, 62
        expect_bytes BUFFER + 59, {"AB", EOL}
EOF
}

@test "Return on another line reads all of that line" {
    guest --type '\n' <<'EOF'
        print {"EARLIER", EOL, "? "}
        poke CH, KEY_DASH | KEY_CTRL
        transfer 0, GETREC, BUFFER, 100
        expect_bytes BUFFER, {"EARLIER", EOL}
EOF
}

@test "a forced read takes the cursor's line without waiting" {
    guest <<'EOF'
        print {"ON THE SCREEN", EOL, ATURW}
        poke ICAX1, 13
        transfer 0, GETREC, BUFFER, 100
        expect_bytes BUFFER, {"ON THE SCREEN", EOL}
        open 1, "K:", 5, 0
        transfer 1, GETCHR, BUFFER, 0
        expect_a EOL
EOF
}

@test "Control-3 ends the editor's input with status 136, and the Break key with 128" {
    guest --press break <<'EOF'
        poke CH, KEY_3 | KEY_CTRL
        transfer 0, GETREC, BUFFER, 100
        expect_status 136
        transfer 0, GETREC, BUFFER, 100
        expect_status 128
EOF
}

@test "K: translates keys by the shift lock and the inverse flag" {
    guest <<'EOF'
.macro key code, character
        poke CH, code
        transfer 1, GETCHR, BUFFER, 0
        expect_a character
.endmacro
        open 1, "K:", OPNIN, 0
        key KEY_A, 'A'
        expect CH, $FF
        key KEY_1, '1'
        key KEY_1 | KEY_SHIFT, '!'
        key KEY_A | KEY_CTRL, 1
        poke SHFLOK, 0
        key KEY_A, 'a'
        poke SHFLOK, $80
        key KEY_B, 2
        poke INVFLG, $80
        key KEY_1, '1' | $80
        key KEY_TAB, ATTAB
EOF
}

@test "the lock keys change the state and give no character" {
    guest --type 1111 <<'EOF'
.macro lock code, variable, value
        poke CH, code
        transfer 1, GETCHR, BUFFER, 0
        and #$7F
        expect_a '1'
        expect variable, value
.endmacro
        open 1, "K:", OPNIN, 0
        lock KEY_CAPS, SHFLOK, 0
        lock KEY_CAPS | KEY_CTRL, SHFLOK, $80
        lock KEY_CAPS | KEY_SHIFT, SHFLOK, $40
        lock KEY_INVERSE, INVFLG, $80
EOF
}

@test "the transcript keeps what has scrolled away or been cleared" {
    assemble <<<'print {"FIRST", EOL, CLS, "SECOND", EOL}'
    run -0 atr boot guest.xex --transcript --expect-mem 0x600=01
    contains "$output" FIRST
}

@test "a line that scrolls by is on the screen for long enough to be expected" {
    assemble <<EOF
        print {"$(repeated 30 x)", "BRIEF"}
        poke BUFFER, 200
more:   print EOL
        dec BUFFER
        bne more
EOF
    atr boot guest.xex --expect BRIEF
}

@test "output waits while the stop flag of Control-1 is set" {
    assemble <<'EOF'
        print "BEFORE"
        poke SSFLAG, $FF
        print "AFTER"
EOF
    run -0 atr boot guest.xex --frames 60 --expect BEFORE
    [[ $output != *AFTER* ]]
}
