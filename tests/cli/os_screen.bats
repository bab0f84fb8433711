# S:. Sizes and pixel formats are from the OS manual, section 5 and appendix H.
load helpers
load os/guest

@test "every mode takes the memory that it takes on an Atari, whole and split" {
    guest <<'EOF'
.macro takes mode, whole, split
        graphics mode, 0
        expect_status 1
        expect DINDEX, mode
        expect_word SDLSTL, $C000 - whole
        expect_word MEMTOP, $C000 - whole - 1
        graphics mode, MXDMOD
        expect_word SDLSTL, $C000 - split
.endmacro
        takes 0, 992, 992
        takes 1, 672, 674
        takes 2, 420, 424
        takes 3, 432, 434
        takes 4, 696, 694
        takes 5, 1176, 1174
        takes 6, 2184, 2174
        takes 7, 4200, 4190
        takes 8, 8138, 8112
        takes 9, 8138, 8138
        takes 10, 8138, 8138
        takes 11, 8138, 8138
        takes 12, 1152, 1154
        takes 13, 660, 664
        takes 14, 4296, 4270
        takes 15, 8138, 8112
EOF
}

@test "in every mode the last pixel is in range, and one beyond it gives status 141" {
    guest <<'EOF'
.macro corner mode, columns, rows, colour, size, stored
        graphics mode, 0
        position columns - 1, rows - 1
        put 6, colour
        position columns - 1, rows - 1
        transfer 6, GETCHR, BUFFER, 0
        expect_a colour
        clc
        lda SAVMSC
        adc #<(size - 1)
        sta $80
        lda SAVMSC + 1
        adc #>(size - 1)
        sta $81
        ldy #0
        lda ($80),y
        expect_a stored
        position columns, 0
        put 6, colour
        expect_status 141
        position 0, rows
        put 6, colour
        expect_status 141
.endmacro
        corner 1, 20, 24, 'a', 480, $61
        corner 2, 20, 12, 'A', 240, $21
        corner 3, 40, 24, 2, 240, 2
        corner 4, 80, 48, 1, 480, 1
        corner 5, 80, 48, 3, 960, 3
        corner 6, 160, 96, 1, 1920, 1
        corner 7, 160, 96, 2, 3840, 2
        corner 8, 320, 192, 1, 7680, 1
        corner 9, 80, 192, 15, 7680, 15
        corner 10, 80, 192, 8, 7680, 8
        corner 11, 80, 192, 9, 7680, 9
        corner 12, 40, 24, 1, 960, $41
        corner 13, 40, 12, '!', 480, 1
        corner 14, 160, 192, 1, 3840, 1
        corner 15, 160, 192, 3, 7680, 3
EOF
}

@test "a split screen has two cursors, and the editor scrolls only its four rows" {
    guest <<'EOF'
        graphics 2, MXDMOD
        put 6, {"BIG", EOL, "TEXT"}
        print {"1", EOL, "2", EOL, "3", EOL, "4", EOL, "5"}
        expect_cursor 4, 1
        expect TXTROW, 3
        expect TXTCOL, 3
        wait 2
EOF
    shows BIG TEXT '' '' '' '' '' '' '' '' 2 3 4 5
}

@test "printing over a whole graphics screen goes back to mode 0" {
    guest <<'EOF'
        graphics 8, 0
        print "BACK"
        expect DINDEX, 0
        wait 2
EOF
    shows BACK
}

@test "open resets the colours, and clears the screen unless asked not to" {
    guest <<'EOF'
        graphics 3, 0
        put 6, {1, 2, 3}
        poke COLOR0, 0
        graphics 3, INSCLR
        expect_bytes COLOR0, {$28, $CA, $94, $46, 0}
        expect $BE70, %01101100
        put 6, CLS
        expect $BE70, 0
        graphics 10, 0
        expect GPRIOR, $80
        graphics 0, 0
        expect GPRIOR, 0
        put 6, {ATESC, "A", EOL}
        expect_bytes $BC42, {$5B, $21}
        expect_cursor 2, 1
EOF
}

@test "DRAW joins the last point to the cursor, in any direction" {
    guest <<'EOF'
        graphics 4, 0
        position 7, 0
        put 6, 1
        position 0, 0
        call_cio 6, DRAWLN
        expect_status 1
        position 3, 3
        call_cio 6, DRAWLN
        expect_cursor 3, 3
        position 3, 1
        call_cio 6, DRAWLN
        expect $BD80, %11111111
        expect $BD8A, %01010000
        expect $BD94, %00110000
        expect $BD9E, %00010000
        position 80, 0
        call_cio 6, DRAWLN
        expect_status 141
EOF
}

@test "FILL colours to the right of the line, round the edge, up to the first pixel set" {
    guest <<'EOF'
        graphics 3, 0
        position 6, 1
        put 6, 3
        position 1, 0
        put 6, 1
        poke FILDAT, 2
        position 1, 2
        call_cio 6, FILLIN
        expect_bytes $BE7A, {%00011010, %10101100, 0}
        expect_bytes $BE84, {%10011010, %10101010}
EOF
}

@test "status 132: an unknown special command; status 147: no room above APPMHI" {
    guest <<'EOF'
        graphics 3, 0
        call_cio 6, 19
        expect_status 132
        dpoke APPMHI, $B000
        graphics 8, 0
        expect_status 147
        expect DINDEX, 0
EOF
}

@test "status 145: an 800 has no mode above 11" {
    guest --machine 800 <<'EOF'
        graphics 12, 0
        expect_status 145
EOF
}

@test "E: and S: survive any values in their variables" {
    guest --timeout 600 <<'EOF'
.macro scramble address, mask
        lda RANDOM
        and #mask
        sta address
.endmacro
        graphics 0, 0
        dpoke $80, 4000
again:  dpoke SAVMSC, $6000
        dpoke TXTMSC, $6000
    .repeat 2, window
        scramble ROWCRS + window * (TXTROW - ROWCRS), $1F >> (window * 2)
        scramble COLCRS + window * (TXTROW - ROWCRS), $2F
        scramble DINDEX + window * (TXTROW - ROWCRS), $11 - window * 8
    .endrepeat
        scramble LMARGN, $27
        scramble RMARGN, $3F
        scramble BOTSCR, $04
        scramble LOGMAP, $FF
        scramble LOGMAP + 2, $FF
        scramble OLDROW, $FF
        scramble BUFSTR, $FF
        scramble BUFCNT, $81
        poke ICAX1, 13
        scramble BUFFER, $FF
        ora #$1C
        sta BUFFER + 1
        transfer 0, PUTCHR, BUFFER, 2
        transfer 0, GETCHR, BUFFER, 0
        call_cio 6, FILLIN
        dec $80
        jne again
        dec $81
        jpl again
        store LMARGN, {2, 39}
        graphics 0, 0
        print "STILL HERE"
EOF
    shows 'STILL HERE'
}
