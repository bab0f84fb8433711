; The handler tables and the jump table. Programs read them as data as well as calling them.

.segment "TABLES"
tables:

.macro handler open, close, get, put, status, special
        .word open - 1, close - 1, get - 1, put - 1, status - 1, special - 1
        jump return
        .byte 0
.endmacro

.macro jump target
        entry
        jmp target
.endmacro

        handler editor_open, succeed, editor_get, editor_put, succeed, return
        handler screen_open, succeed, screen_get, screen_put, succeed, screen_special
        handler succeed, succeed, keyboard_get, return, succeed, return
        handler printer_open, printer_close, return, printer_put, printer_status, return
        handler cassette_open, cassette_close, cassette_get, cassette_put, succeed, return

.assert * = DISKIV, error
        jump disk_init
        jump disk
        jump cio
        jump sio
        jump set_vector
        jump vertical_blank
        jump leave_vertical_blank
        jump sio_init
        jump enable_sending
        jump interrupts_init
        jump cio_init
        jump blackboard
        jump warm_start
        jump cold_start
        jump cassette_read_record
        jump cassette_open_input

; The XL's additions. There is no self-test, and no peripheral brings a handler of its own.
.assert * = PUPDIV, error
        jump idle
        jump idle
        jump add_handler
        jump refuse
        jump refuse
        handler return, return, return, return, return, return

        at $E4C0, EDITRV, tables
entry return
        rts
