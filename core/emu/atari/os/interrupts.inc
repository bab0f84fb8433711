; Interrupts: the two dispatchers, the vertical blank, the keyboard and the serial port.

.export nmi, nmi_with_reset_key, irq, vertical_blank, leave_vertical_blank

NMI_VERTICAL_BLANK = $40
NMI_RESET_KEY      = $20

IRQ_BREAK_KEY   = $80
IRQ_KEY         = $40
IRQ_RECEIVED    = $20
IRQ_OUTPUT_FREE = $10
IRQ_OUTPUT_DONE = $08
IRQ_TIMER4      = $04
IRQ_TIMER2      = $02
IRQ_TIMER1      = $01

FLAG_NO_IRQ     = $04           ; the processor's
FLAG_BREAK      = $10
SKSTAT_KEY_UP   = $04
SKSTAT_NO_OVERRUN = $20
KEY_CODE_BITS   = $3F
DEBOUNCE_FRAMES = 3
SPEAKER_OFF     = $08

.segment "IO"

interrupts_init:
        lda #NMI_VERTICAL_BLANK
        sta NMIEN
        rts

vectors_init:
        ldx #first_vectors_end - first_vectors - 1
:       lda first_vectors,x
        sta VDSLST,x
        dex
        bpl :-
        lda #<break_key
        sta BRKKY
        lda #>break_key
        sta BRKKY + 1
        rts

first_vectors:
        .word leave, leave_irq, leave_irq, leave_irq, key
        .word byte_received, output_free, output_done
        .word leave_irq, leave_irq, leave_irq, dispatch_irq
        .word 0, 0, 0, 0, 0     ; the timers
        .word vertical_blank, leave_vertical_blank, time_out
first_vectors_end:

time_out:
        lda #0
        sta TIMFLG
        rts

.segment "INTERRUPTS"

nmi_with_reset_key:
        bit NMIST
        bmi display_list
        pha
        lda NMIST
        and #NMI_RESET_KEY
        beq save_registers
        jmp WARMSV

nmi:    bit NMIST
        bpl :+
display_list:
        jmp (VDSLST)
:       pha
save_registers:
        cld
        txa
        pha
        tya
        pha
        sta NMIRES
        jmp (VVBLKI)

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
leave_irq:
        pla
leave:  rti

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
        ldx PORTA
        bit is_xl
        bmi :+
        lda TRIG2
        ldy TRIG3
        ldx PORTB
:       sta STRIG2
        sty STRIG3
        txa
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

.segment "IO"

irq:    cld
        jmp (VIMIRQ)

; If POKEY is asking for this interrupt, clears it and goes through the vector with A on the stack.
.macro serve cause, vector
    .local next
        lda #cause
    .if cause = IRQ_OUTPUT_DONE ; it shows whether it is enabled or not
        and POKMSK
        beq next
    .endif
        bit IRQST
        bne next
        lda #<~cause
        sta IRQEN
        lda POKMSK
        sta IRQEN
        jmp (vector)
next:
.endmacro

.segment "INTERRUPTS"

dispatch_irq:
        pha
        serve IRQ_RECEIVED, VSERIN
        serve IRQ_OUTPUT_FREE, VSEROR
        serve IRQ_OUTPUT_DONE, VSEROC
        serve IRQ_TIMER1, VTIMR1
        serve IRQ_TIMER2, VTIMR2
        serve IRQ_TIMER4, VTIMR4
        serve IRQ_KEY, VKEYBD
        serve IRQ_BREAK_KEY, BRKKY
        jmp other_causes

.segment "SERVICE"

other_causes:
        bit PACTL
        bpl :+
        lda PORTA
        jmp (VPRCED)
:       bit PBCTL
        bpl :+
        lda PORTB
        jmp (VINTER)
:       txa
        pha
        tsx
        lda $0103,x             ; the flags of the interrupted code
        and #FLAG_BREAK
        cmp #FLAG_BREAK
        pla
        tax
        bcc :+
        jmp (VBREAK)
:       pla
        rti

key:    lda KBCODE
        cmp CH1
        bne :+
        lda KEYDEL
        bne @bounced
:       lda KBCODE
        cmp #CNTL1
        beq @pause
        and is_xl
        and #KEY_CODE_BITS
        cmp #HELP
        beq @help
        lda KBCODE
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
@help:  lda KBCODE
        sta HELPFG
        bcs @taken              ; always

break_key:
        lda #0
        sta BRKKEY
        sta SSFLAG
        sta CRSINH
        sta ATRACT
        pla
        rti

; SIO itself moves whole frames in host code. These three serve programs that set up BUFRLO to
; BFENHI and start a frame themselves.
byte_received:
        tya
        pha
        lda SKSTAT
        sta SKRES
        bmi :+
        ldy #FRMERR
        sty STATUS
:       and #SKSTAT_NO_OVERRUN
        bne :+
        ldy #OVRRUN
        sty STATUS
:       lda SERIN
        ldy BUFRFL
        bne @checksum
        sta (BUFRLO),y
        jsr add_to_checksum
        jsr next_byte
        bcc leave_serial
        dec BUFRFL
        lda NOCKSM
        beq leave_serial
        sty NOCKSM
        bne @done               ; always
@checksum:
        cmp CHKSUM
        beq @done
        lda #CHKERR
        sta STATUS
@done:  lda #$FF
        sta RECVDN
leave_serial:
        pla
        tay
        pla
        rti

output_free:
        tya
        pha
        jsr next_byte
        bcs @ended
        ldy #0
        lda (BUFRLO),y
        sta SEROUT
        jsr add_to_checksum
        jmp leave_serial
@ended: lda CHKSNT
        bne @sent
        lda CHKSUM
        sta SEROUT
        dec CHKSNT
        bne leave_serial        ; always
@sent:  lda POKMSK
        ora #IRQ_OUTPUT_DONE
        sta POKMSK
        sta IRQEN
        bne leave_serial        ; always

output_done:
        lda CHKSNT
        beq :+
        sta XMTDON
        lda POKMSK
        and #<~IRQ_OUTPUT_DONE
        sta POKMSK
        sta IRQEN
:       pla
        rti

add_to_checksum:
        clc
        adc CHKSUM
        adc #0
        sta CHKSUM
        rts

; Carry set: the end of the buffer.
next_byte:
        inc BUFRLO
        bne :+
        inc BUFRHI
:       lda BUFRLO
        cmp BFENLO
        lda BUFRHI
        sbc BFENHI
        rts
