; What the IO65 test programs share. The addresses are the manual's.
OUTPUT          = $F000
INPUT           = $F003
OUTPUT_TO       = $F006
INPUT_FROM      = $F009
OPEN            = $F00C
DEVMODOUT       = $E710
DEVMODINP       = $E711
INTV1           = $E750
VIA1            = $E100
VIA2            = $E110
RESULT          = $3000

; Sends up to 255 bytes to the active devices.
.macro print bytes
        .local text, next, done
        ldx #0
next:   lda text,x
        jsr OUTPUT
        inx
        cpx #done - text
        bne next
        jmp done
text:   .byte bytes
done:
.endmacro

.macro set address, value
        lda #value
        sta address
.endmacro

.macro set_word address, value
        set address, <(value)
        set address + 1, >(value)
.endmacro

.macro call routine, in_a, in_x, in_y
        lda #in_a
        ldx #in_x
        ldy #in_y
        jsr routine
.endmacro

; Copies that many characters from the active input to the active outputs.
.macro echo count
        .local next
        ldx #count
next:   jsr INPUT
        jsr OUTPUT
        dex
        bne next
.endmacro

; Opens a device, and prints 0 if that worked and 1 if not.
.macro open device
        call OPEN, 0, device, 0
        lda #'0'
        adc #0
        jsr OUTPUT
.endmacro
