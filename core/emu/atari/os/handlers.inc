; The doors to the device handlers and SIO, whose work is host code. Each returns a status in Y.

.segment "IO"

.export editor_open, editor_get, editor_put, keyboard_next, keyboard_fresh, print_line
.export editor_obey, screen_draw, screen_look, screen_plot
.export screen_open, screen_open_mode, screen_get, screen_put, screen_clear
.export cassette_open, cassette_open_input, cassette_get, cassette_read_record, cassette_put
.export cassette_close, return, await_scrolling

MOMENTS_PER_FRAME = 72          ; enough for PAL

leaf editor_put, EDITOR_PUT
leaf editor_obey, EDITOR_OBEY
leaf screen_get, SCREEN_GET
leaf screen_put, SCREEN_PUT
leaf screen_special, SCREEN_SPECIAL
leaf screen_clear, SCREEN_CLEAR
leaf screen_look, SCREEN_LOOK
leaf screen_plot, SCREEN_PLOT
leaf screen_draw, SCREEN_DRAW
leaf keyboard_get, KEYBOARD_GET
leaf printer_open, PRINTER_OPEN
leaf printer_close, PRINTER_CLOSE
leaf printer_put, PRINTER_PUT
leaf printer_status, PRINTER_STATUS
leaf cassette_open, CASSETTE_OPEN
leaf cassette_open_input, CASSETTE_OPEN_INPUT
leaf cassette_close, CASSETTE_CLOSE
leaf cassette_get, CASSETTE_GET
leaf cassette_put, CASSETTE_PUT
leaf cassette_read_record, CASSETTE_READ_RECORD
leaf disk_init, DISK_INIT
leaf sio_init, SIO_INIT
leaf enable_sending, SIO_ENABLE_SENDING
leaf add_handler, ADD_HANDLER

; Host code calls this after scrolling, so that every line is on the screen for at least a frame.
await_scrolling:
    .repeat MOMENTS_PER_FRAME / 24 + 1
        trap PASS_MOMENT
    .endrepeat
        rts

succeed:
        ldy #SUCCES
        rts

refuse: sec
        rts

editor_get:
        trap EDITOR_BEGIN_LINE
        trap EDITOR_GET
        rts

keyboard_fresh:
        lda #KEY_NONE
        sta CH
leaf keyboard_next, KEYBOARD_NEXT

editor_open:
        lda #0
        beq screen_open_mode    ; always

screen_open:
        lda ICAX2Z

; Opens the mode in A. That takes a frame, and programs count on the new screen being up by then.
screen_open_mode:
        trap SCREEN_OPEN
        ldx #MOMENTS_PER_FRAME
:       trap PASS_MOMENT
        dex
        bne :-
        cpy #0
        rts

; Prints the line at X (low) and Y (high) through IOCB 0.
print_line:
        stx ICBAL
        sty ICBAH
        ldx #0
        stx ICBLH
        lda #$FF
        sta ICBLL
        lda #PUTREC
        sta ICCOM
        jmp CIOV
