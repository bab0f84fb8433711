; The interrupts' code for each model, and its vectors.
;
; An XL has that code below $C300. SpartaDOS relies on it: it copies the ROM to RAM, loads itself
; over the rest, and goes on using the interrupts and SIO. An 800 has no ROM there.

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

; If POKEY is asking for this interrupt, clears it and goes through the vector with A on the stack.
.macro serve cause, vector
    .local next
        lda #cause
    .if ::cause = ::IRQ_OUTPUT_DONE ; it shows whether it is enabled or not
        and POKMSK
        beq next
    .endif
        bit IRQST
        bne next
        jsr acknowledge
        jmp (vector)
next:
.endmacro

.macro on_xl_at address
    .if XL
        at address, $C000, interrupt_code
    .endif
.endmacro

; Sets the vectors of page 2 to this model's code.
.macro first_vectors
vectors_init:
        ldx #table_end - table - 1
:       lda table,x
        sta VDSLST,x
        dex
        bpl :-
        lda #<break_key
        sta BRKKY
        lda #>break_key
        sta BRKKY + 1
        rts

table:
        .word leave, leave_irq, leave_irq, leave_irq, key
        .word byte_received, output_free, output_done
        .word leave_irq, leave_irq, leave_irq, dispatch_irq
        .word 0, 0, 0, 0, 0     ; the timers
        .word vertical_blank, leave_vertical_blank, time_out
table_end:
.endmacro

; Both models use these, so they are numbered outside the scopes.
number_trap SIO
number_trap SET_VECTOR
number_trap AWAIT_TRANSFER
number_trap DISK_PREPARE
number_trap DISK_FINISH

.scope old
    XL = 0
    .segment "OLD"
    .include "irq.inc"
    .include "blank.inc"
    .include "doors.inc"
    first_vectors
.endscope

.scope xl
    XL = 1
    .segment "XL_IRQ"
    .include "irq.inc"
    .segment "XL_BLANK"
    .include "blank.inc"
    .assert * <= $C272, error, "the code has grown over an unofficial entry"
    .segment "XL_DOORS"
    .include "doors.inc"
    .segment "IO"
    first_vectors
.endscope

.export old_nmi := old::nmi, old_irq := old::irq, old_await_transfer := old::await_transfer
.export xl_nmi := xl::nmi, xl_irq := xl::irq, xl_await_transfer := xl::await_transfer
.export xl_disk := xl::disk, xl_sio := xl::sio, xl_set_vector := xl::set_vector
.export xl_vertical_blank := xl::vertical_blank, xl_key := xl::key
.export xl_leave_vertical_blank := xl::leave_vertical_blank
