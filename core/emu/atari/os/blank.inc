; The vertical blank and the keyboard. It is assembled once for each model.

SECOND_PORT = XL * PORTA + (1 - XL) * PORTB

; Stage 1: the clock, attract mode and timer 1.
vertical_blank:
        inc RTCLOK + 2
        bne :+
        inc ATRACT
        inc RTCLOK + 1
        bne :+
        inc RTCLOK
:       lda #$FE
        ldx #0
        bit ATRACT
        bpl :+
        sta ATRACT
        lda #$F6
        ldx RTCLOK + 1
:       sta DRKMSK
        stx COLRSH
        ldx #0
        jsr count_down
        bcc :+
        jsr timer1_expired
:       lda CRITIC
        bne leave_vertical_blank
        tsx
        lda $0104,x             ; the flags of the interrupted code
        and #FLAG_NO_IRQ
        beq stage2

leave_vertical_blank:
        pla
        tay
        pla
        tax
        pla
        rti

timer1_expired:
        jmp (CDTMA1)
timer2_expired:
        jmp (CDTMA2)

; Counts down the timer at CDTMV1+X. Z set: it was not running. Carry set: it has just run out.
; If it was running, A is what its flag should be.
count_down:
        clc
        lda CDTMV1,x
        bne @low
        lda CDTMV1 + 1,x
        beq @return
        dec CDTMV1 + 1,x
@low:   dec CDTMV1,x
        bne @running
        lda CDTMV1 + 1,x
        bne @running
        sec
        ldy #1
        rts
@running:
        lda #$FF
@return:
        rts

; Stage 2: shadow registers, the other timers, key repeat and the controllers.
stage2: cli
        lda PENV
        sta LPENV
        lda PENH
        sta LPENH
        lda SDLSTH
        sta DLISTH
        lda SDLSTL
        sta DLISTL
        lda SDMCTL
        sta DMACTL
        lda GPRIOR
        sta PRIOR
        lda CHBAS
        sta CHBASE
        lda CHACT
        sta CHACTL
        ldx #COLOR4 - PCOLR0
        stx CONSOL
.assert COLOR4 - PCOLR0 = SPEAKER_OFF, error
:       lda PCOLR0,x
        eor COLRSH
        and DRKMSK
        sta COLPM0,x
        dex
        bpl :-

        ldx #CDTMV2 - CDTMV1
        jsr count_down
        bcc :+
        jsr timer2_expired
:       ldx #CDTMV5 - CDTMV1
@timer: jsr count_down
        beq :+
        sta CDTMF3 - (CDTMV3 - CDTMV1),x
:       dex
        dex
        cpx #CDTMV3 - CDTMV1
        bcs @timer

        lda SKSTAT
        and #SKSTAT_KEY_UP
        beq @held
        lda #0
        sta SRTIMR
        lda KEYDEL
        beq controllers
        dec KEYDEL
        jmp controllers
@held:  lda SRTIMR
        beq controllers
        dec SRTIMR
        bne controllers
        lda KEYREP
        sta SRTIMR
        lda KBCODE
        cmp #CNTL1
        beq controllers
        tax
        and #KEY_CODE_BITS
        cmp #HELP
        beq controllers
        stx CH

; An XL has two ports, and shows them twice.
controllers:
        lda PORTA
        ldx #0
        jsr store_sticks
        lda TRIG0
        sta STRIG0
        ldy TRIG1
        sty STRIG1
    .if !XL
        lda TRIG2
        ldy TRIG3
    .endif
        sta STRIG2
        sty STRIG3
        lda SECOND_PORT
        ldx #2
        jsr store_sticks
        ldx #7
:       lda POT0,x
        sta PADDL0,x
        dex
        bpl :-
        sta POTGO
        jmp (VVBLKD)

; Splits the port in A between sticks X and X+1. Their left and right are also paddle triggers.
store_sticks:
        pha
        and #$0F
        jsr @store
        inx
        pla
        lsr a
        lsr a
        lsr a
        lsr a
@store: sta STICK0,x
        txa
        asl a
        tay
        lda STICK0,x
        lsr a
        lsr a
        lsr a
        sta PTRIG1,y
        lda #0
        rol a
        sta PTRIG0,y
        rts

key:    lda KBCODE
        cmp CH1
        bne :+
        lda KEYDEL
        bne @bounced
:       lda KBCODE
        cmp #CNTL1
        beq @pause
    .if XL
        and #KEY_CODE_BITS
        cmp #HELP
        beq @help
        lda KBCODE
    .endif
        sta CH
        sta CH1
@taken: lda #DEBOUNCE_FRAMES
        sta KEYDEL
        lda #0
        sta ATRACT
@bounced:
        lda KRPDEL
        sta SRTIMR
        pla
        rti
@pause: lda SSFLAG
        eor #$FF
        sta SSFLAG
        bcs @taken              ; always
    .if XL
@help:  lda KBCODE
        sta HELPFG
        bcs @taken              ; always
    .endif
