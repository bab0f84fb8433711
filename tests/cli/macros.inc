; What every small 6502 program of the tests may use.

.include "atari.inc"

.macro poke address, value
        lda #<(value)
        sta address
.endmacro

.macro dpoke address, value
        poke address, value
        poke address + 1, >(value)
.endmacro

; Lays down the bytes, of which there may be several in braces, and calls them first to last.
.macro literal first, last, bytes
        jmp last
first:  .byte bytes
last:
.endmacro

.macro call_cio channel, command
        ldy #command
        sty ICCOM + channel * IOCBSZ
        ldx #channel * IOCBSZ
        jsr CIOV
.endmacro

.macro transfer channel, command, address, length
        dpoke ICBAL + channel * IOCBSZ, address
        dpoke ICBLL + channel * IOCBSZ, length
        call_cio channel, command
.endmacro

.macro send channel, command, bytes
    .local first, last
        literal first, last, {bytes}
        transfer channel, command, first, last - first
.endmacro

.macro put channel, bytes
        send channel, PUTCHR, {bytes}
.endmacro

.macro print bytes
        put 0, {bytes}
.endmacro
