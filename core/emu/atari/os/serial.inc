; The serial port's interrupts.
;
; SIO itself moves whole frames in host code. These three serve programs that set up BUFRLO to
; BFENHI and start a frame themselves.

.segment "SERIAL"

.export time_out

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

time_out:
        lda #0
        sta TIMFLG
        rts
