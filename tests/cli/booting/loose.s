; Stands in for the DOS.SYS of DOS 2.0, or with -D DOS25 of DOS 2.5. It uses each routine of its boot
; sectors as that DOS does, and leaves what it saw from $0600 on.

        .include "atari.inc"

seen    = $0600
buffer  = $3000

.ifdef DOS25
at      = $24
file    = $49
end     = $19CC
.else
at      = $43
file    = $1301
end     = $1A7C
.endif

        .org $07CB
        .byte "D:DUP.SYS"
        .res $1540 - *, $EA

        ldy #15
        lda #'D'
        sta HATABS,y
        lda #$CB
        sta HATABS+1,y
        lda $070C
        sta MEMLO
        lda $070D
        sta MEMLO+1
        lda #$20
        sta file

; Sector 361 of drive 1, whose first entry is this file.
        lda #<buffer
        sta DBUFLO
        lda #>buffer
        sta DBUFHI
        lda #>361
        ldy #<361
        ldx $070E
        clc
        jsr $076C
        sta seen                ; 01
        stx seen+1              ; 20
        lda buffer+5
        sta seen+2              ; 44

; The same bytes go to sector 700, and sector 0 is an error.
        lda #>700
        ldy #<700
        ldx $070E
        sec
        jsr $076C
        lda #0
        sta DAUX1
        sta DAUX2
        ldx $070E
        clc
        jsr $0772
        sty seen+3              ; 8B

        lda #SIO_READ
        sta DCOMND
        lda #4
        sta DAUX1
.ifdef DOS25
        ldy #$40
        lda #7
        jsr $0790
        sty seen+4              ; 01
        jsr $075F
        jsr $0753
        lda #$7D
        jsr $0755
.else
        lda #$40
        sta DSTATS
        lda #DISKID
        ldy #7
        ldx $070E
        jsr $0786
        sty seen+4              ; 01
        lda #$4B
        sta at
        lda #$08
        sta at+1
        jsr $0757
.endif
        lda at+1
        sta seen+5              ; 08, or 09 in double density
        lda last
        sta seen+6              ; 5A
.ifdef JAMS
        .byte $02
.endif
        rts

        .res end - 1 - *
last:   .byte $5A
