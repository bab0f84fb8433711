; The IRQ dispatcher and the Break key. It is assembled once for each model.

irq:    cld
        jmp (VIMIRQ)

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

break_key:
        lda #0
        sta BRKKEY
        sta SSFLAG
        sta CRSINH
        sta ATRACT
        pla
        rti
