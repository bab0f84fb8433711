; The demo: HELLO in large letters that change colour on each scan line, and a few words below.
; `cl65 -t none hello.s` makes an Atari executable of it.

VDSLST = $0200
SDLSTL = $0230
RUNAD  = $02E0
COLOR0 = $02C4
CRSINH = $02F0
ICCOM  = $0342
ICBAL  = $0344
ICBLL  = $0348
ICAX1  = $034A
ICAX2  = $034B
COLPF0 = $D016
WSYNC  = $D40A
NMIEN  = $D40E
CIOV   = $E456

OPEN      = 3
PUT_BYTES = 11
EOL       = $9B
EDITOR    = $00
SCREEN    = $60
pointer   = $80

.macro cio channel, command, buffer, length
        ldx #channel
        lda #command
        sta ICCOM,x
        lda #<buffer
        sta ICBAL,x
        lda #>buffer
        sta ICBAL+1,x
        lda #<(length)
        sta ICBLL,x
        lda #>(length)
        sta ICBLL+1,x
        jsr CIOV
.endmacro

        .word $FFFF, start, last - 1
        .org $2000

start:  lda #$1C                ; read and write, with a text window
        sta ICAX1+SCREEN
        lda #2                  ; the largest letters
        sta ICAX2+SCREEN
        cio SCREEN, OPEN, device, 0
        inc CRSINH
        cio SCREEN, PUT_BYTES, title, words - title
        cio EDITOR, PUT_BYTES, words, last - words
        lda #$0C
        sta COLOR0+1

        lda SDLSTL
        sta pointer
        lda SDLSTL+1
        sta pointer+1
        ldy #7                  ; the row above HELLO
        lda (pointer),y
        ora #$80
        sta (pointer),y
        lda #<rainbow
        sta VDSLST
        lda #>rainbow
        sta VDSLST+1
        lda #$C0
        sta NMIEN
idle:   jmp idle

rainbow:
        pha
        lda #$1A
@line:  sta WSYNC
        sta COLPF0
        clc
        adc #$10
        bcc @line
        pla
        rti

device: .byte "S:", EOL
title:  .byte EOL, EOL, EOL, "       HELLO", EOL, EOL, "      from atr", EOL
words:  .byte EOL, "Built in one command, and booted", EOL, "with no ROM and no DOS."
last:

        .word RUNAD, RUNAD + 1, start
