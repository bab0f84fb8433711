; What the small 6502 programs that test the OS share. A program is a list of calls and checks.
; A check that fails jams the CPU, with its number (from 1) in X and what it found in A.

.include "../macros.inc"
.macpack longbranch

PASSED = $0600                  ; becomes 1 at the end
BUFFER = $0680
checks .set 0

.macro expect_a value
        checks .set checks + 1
        ldx #checks
        cmp #<(value)
        jne fail
.endmacro

.macro expect address, value
        lda address
        expect_a value
.endmacro

.macro expect_word address, value
        expect address, value
        expect address + 1, >(value)
.endmacro

.macro expect_status value
        tya
        expect_a value
.endmacro

.macro expect_carry value
        lda #0
        rol a
        expect_a value
.endmacro

.macro expect_bytes address, bytes
    .local first, last, next
        literal first, last, {bytes}
        checks .set checks + 1
        ldx #checks
        ldy #last - first - 1
next:   lda address,y
        cmp first,y
        jne fail
        dey
        bpl next
.endmacro

.macro store address, bytes
    .local first, last, next
        literal first, last, {bytes}
        ldy #last - first - 1
next:   lda first,y
        sta address,y
        dey
        bpl next
.endmacro

.macro xio channel, command, name, aux1, aux2
    .local first, last
        literal first, last, {name, EOL}
        poke ICAX1 + channel * IOCBSZ, aux1
        poke ICAX2 + channel * IOCBSZ, aux2
        transfer channel, command, first, 0
.endmacro

.macro open channel, name, aux1, aux2
        xio channel, OPEN, name, aux1, aux2
.endmacro

.macro close channel
        call_cio channel, CLOSE
.endmacro

.macro position column, row
        dpoke COLCRS, column
        poke ROWCRS, row
.endmacro

.macro expect_cursor column, row
        expect_word COLCRS, column
        expect ROWCRS, row
.endmacro

.macro graphics mode, options
        close 6
        open 6, "S:", OPNIN | OPNOT | options, mode
.endmacro

; Fills in what the resident disk handler needs, and calls it.
.macro disk unit, command, sector
        poke DUNIT, unit
        poke DCOMND, command
        dpoke DBUFLO, BUFFER
        dpoke DAUX1, sector
        jsr DSKINV
.endmacro

.macro wait frames
        ldx #frames
        jsr wait_frames
.endmacro

.macro finish
        poke PASSED, 1
        jmp *
.endmacro

.macro end_of_program
        finish
program_end:
        .word RUNAD, RUNAD + 1, main
.endmacro

        .word $FFFF, program, program_end - 1
        .org $2000
program:
fail:   stx PASSED + 1
        sta PASSED + 2
        .byte $02

wait_frames:
        lda RTCLOK + 2
:       cmp RTCLOK + 2
        beq :-
        dex
        bne wait_frames
        rts
main:
