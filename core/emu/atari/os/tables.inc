; The handler tables and the jump table. Programs read them as data as well as calling them.

.segment "TABLES"
tables:

.macro handler open, close, get, put, status, special
        .word open - 1, close - 1, get - 1, put - 1, status - 1, special - 1
        jmp return
        .byte 0
.endmacro

        handler editor_open, succeed, editor_get, editor_put, succeed, return
        handler screen_open, succeed, screen_get, screen_put, succeed, screen_special
        handler succeed, succeed, keyboard_get, return, succeed, return
        handler printer_open, printer_close, return, printer_put, printer_status, return
        handler cassette_open, cassette_close, cassette_get, cassette_put, succeed, return

; For an XL, rom.c turns the jumps from DSKINV to XITVBV to that model's own code.
.assert * = DISKIV, error
        jmp disk_init
        jmp old::disk
        jmp cio
        jmp old::sio
        jmp old::set_vector
        jmp old::vertical_blank
        jmp old::leave_vertical_blank
        jmp sio_init
        jmp enable_sending
        jmp old::interrupts_init
        jmp cio_init
        jmp blackboard
        jmp warm_start
        jmp cold_start
        jmp cassette_read_record
        jmp cassette_open_input

; The XL's additions. There is no self-test, and no peripheral brings a handler of its own.
.assert * = PUPDIV, error
        jmp idle
        jmp idle
        jmp add_handler
        jmp refuse
        jmp refuse
        handler return, return, return, return, return, return

        at $E4C0, EDITRV, tables
return: rts
