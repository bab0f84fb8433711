; The central I/O utility. It works on the copy of the caller's IOCB in page zero, where a handler
; may move the buffer pointer and the count on by itself, as a DOS does to read whole sectors.

.segment "IO"

; Places in a handler's table.
HANDLER_OPEN    = 0
HANDLER_CLOSE   = 2
HANDLER_GET     = 4
HANDLER_PUT     = 6
HANDLER_STATUS  = 8
HANDLER_SPECIAL = 10

; Bits of the commands from 4 to 11.
COMMAND_BYTES = $02             ; clear for a record
COMMAND_PUTS  = $08

cio_init:
        ldx #MAXIOC - IOCBSZ
@next:  lda #IOCFRE
        sta ICHID,x
        lda #<(not_open - 1)
        sta ICPTL,x
        lda #>(not_open - 1)
        sta ICPTH,x
        txa
        sec
        sbc #IOCBSZ
        tax
        bcs @next
        rts

not_open:
        ldy #NOTOPN
        rts

cio:    sta CIOCHR
        stx ICIDNO
        txa
        and #<~(MAXIOC - IOCBSZ)
        beq valid_iocb
        ldy #BADIOC
        trap CIO_REFUSED
        bne leave_cio             ; always
valid_iocb:
        trap CIO_ENTER
        jsr dispatch
        sty ICSTAZ
        trap CIO_LEAVE
        ldx ICIDNO
leave_cio:
        lda CIOCHR
        cpy #0
        rts

; Each command returns its status in Y.
dispatch:
        ldy #NVALID
        lda ICCOMZ
        cmp #SPECIL
        bcc :+
        lda #SPECIL
:       sta ICCOMT
        cmp #OPEN
        bcc done
        beq open
        cmp #CLOSE
        bcc transfer
        beq close

; Status and the special commands also work on a closed IOCB, which stays closed.
        bit ICHIDZ
        bpl :+
        trap CIO_FIND_DEVICE
        bmi done
:       ldy #HANDLER_STATUS
        lda ICCOMT
        cmp #STATIS
        beq :+
        ldy #HANDLER_SPECIAL
:       jsr select_and_call
        ldx ICIDNO
        lda ICHID,x
        sta ICHIDZ
done:   rts

; An IOCB stays taken when its handler refuses to open it.
open:   ldy #PRVOPN
        ldx ICHIDZ
        inx
        bne done
        trap CIO_FIND_DEVICE
        bmi done
        ldy #HANDLER_OPEN
        jsr select_and_call
        ldy #HANDLER_PUT
        jsr select
        lda ICSPRZ
        sta ICPTLZ
        lda ICSPRZ + 1
        sta ICPTHZ
        ldy ICSTAZ
        rts

close:  ldy #SUCCES
        ldx ICHIDZ
        cpx #MAXDEV + 1
        bcs :+
        ldy #HANDLER_CLOSE
        jsr select_and_call
:       lda #IOCFRE
        sta ICHIDZ
        lda #<(not_open - 1)
        sta ICPTLZ
        lda #>(not_open - 1)
        sta ICPTHZ
        rts

transfer:
        ldy #NOTOPN
        ldx ICHIDZ
        cpx #MAXDEV + 1
        bcs done
        and #COMMAND_PUTS
        bne put

        ldy #WRONLY
        lda ICAX1Z
        and #OPNIN
        beq done
        ldy #HANDLER_GET
        jsr select
        lda ICBLLZ
        ora ICBLHZ
        bne @next
        jsr call                ; no buffer: one byte, in A
        sta CIOCHR
        rts
@next:  jsr call
        sta CIOCHR
        bmi count
        ldy #0
        sta (ICBALZ),y
        jsr advance
        bcs count
        bne @next
        lda ICCOMZ
        and #COMMAND_BYTES
        bne count
@skip:  jsr call                ; the rest of a record that is too long
        sta CIOCHR
        bmi count
        cmp #EOL
        bne @skip
        trap CIO_TRUNCATED

; Turns what is left of the length into the number of bytes moved.
count:  ldx ICIDNO
        sec
        lda ICBLL,x
        sbc ICBLLZ
        sta ICBLLZ
        lda ICBLH,x
        sbc ICBLHZ
        sta ICBLHZ
        ldy ICSTAZ
over:   rts

put:    ldy #RDONLY
        lda ICAX1Z
        and #OPNOT
        beq over
        ldy #HANDLER_PUT
        jsr select
        lda ICBLLZ
        ora ICBLHZ
        bne put_next
        inc ICBLLZ              ; no buffer: one byte, from A
        lda CIOCHR
        bcc send                ; always, since the handler's number was in range
put_next:
        lda ICSPRZ
        cmp #<(editor_put - 1)
        bne :+
        lda ICSPRZ + 1
        cmp #>(editor_put - 1)
        bne :+
        trap EDITOR_PUT_RUN
:       ldy #0
        lda (ICBALZ),y
        sta CIOCHR
send:   jsr call
        jsr advance
        bit ICSTAZ
        bmi count
        bcs count
        lda ICBLLZ
        ora ICBLHZ
        bne put_next
        lda ICCOMZ
        and #COMMAND_BYTES
        bne count
        lda #EOL
        jsr call
        jmp count

; Steps past the byte in CIOCHR. Carry set: it ended a record. Else Z set: the buffer is used up.
advance:
        inc ICBALZ
        bne :+
        inc ICBAHZ
:       lda ICBLLZ
        bne :+
        dec ICBLHZ
:       dec ICBLLZ
        lda CIOCHR
        cmp #EOL
        bne :+
        lda ICCOMZ
        and #COMMAND_BYTES
        beq @record
:       clc
        lda ICBLLZ
        ora ICBLHZ
@record: rts

; Puts entry Y of the handler's table in ICSPRZ. Keeps the carry.
select: ldx ICHIDZ
        lda HATABS + 1,x
        sta ICSPRZ
        lda HATABS + 2,x
        sta ICSPRZ + 1
        lda (ICSPRZ),y
        tax
        iny
        lda (ICSPRZ),y
        stx ICSPRZ
        sta ICSPRZ + 1
        rts

select_and_call:
        jsr select
        lda CIOCHR

; Calls the selected routine with the byte in A. Its status is left in Y, ICSTAZ and the N flag.
call:   jsr @enter
        sty ICSTAZ
        cpy #0
        rts
@enter: tax
        lda ICSPRZ + 1
        pha
        lda ICSPRZ
        pha
        txa
        ldx ICIDNO
        ldy #FNCNOT
        rts
