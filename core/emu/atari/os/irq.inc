; The ways in for the NMI and the IRQ, the IRQ dispatcher and the Break key. It is assembled once
; for each model.
;
; Programs that switch an XL's ROM off put these addresses into their own handlers and vectors as
; plain numbers, so there each part lies where Atari has it.

interrupt_code:

; Clears the interrupt in A.
acknowledge:
        eor #$FF
        sta IRQEN
        lda POKMSK
        sta IRQEN
        rts

; Programs also point the NMI vector at the operand, which is the opcode of RTI.
        on_xl_at $C00C
interrupts_init:
        lda #NMI_VERTICAL_BLANK
        sta NMIEN
        rts

        on_xl_at $C017
        rts

        on_xl_at $C018
nmi:    bit NMIST
        bpl :+
        jmp (VDSLST)
:       pha
    .if !XL
        lda NMIST
        and #NMI_RESET_KEY
        beq :+
        jmp WARMSV
:
    .endif
        cld
        txa
        pha
        tya
        pha
        sta NMIRES
        jmp (VVBLKI)

        on_xl_at $C02C
irq:    cld
        jmp (VIMIRQ)

        on_xl_at $C030
dispatch_irq:
        pha
        serve IRQ_RECEIVED, VSERIN
        serve IRQ_OUTPUT_FREE, VSEROR
        serve IRQ_OUTPUT_DONE, VSEROC
        serve IRQ_TIMER1, VTIMR1
        serve IRQ_TIMER2, VTIMR2
        serve IRQ_TIMER4, VTIMR4
        serve IRQ_KEY, VKEYBD
        bne rare_irq            ; always

; A program turns the key off by pointing BRKKY at the PLA.
        on_xl_at $C092
break_key:
        lda #0
        sta BRKKEY
        sta SSFLAG
        sta CRSINH
        sta ATRACT
        on_xl_at $C09E
        pla
        rti

rare_irq:
        serve IRQ_BREAK_KEY, BRKKY
        bit PACTL
        bpl :+
        lda PORTA
        jmp (VPRCED)
:       bit PBCTL
        bpl test_brk
        lda PORTB
        jmp (VINTER)

        on_xl_at $C0CD
leave_irq:
        pla
leave:  rti

test_brk:
        txa
        pha
        tsx
        lda $0103,x             ; the flags of the interrupted code
        and #FLAG_BREAK
        cmp #FLAG_BREAK
        pla
        tax
        bcc leave_irq
        jmp (VBREAK)
