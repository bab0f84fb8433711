; The ways in for SIO and SETVBV. It is assembled once for each model.

leaf sio, SIO
leaf set_vector, SET_VECTOR

; Host code that has used the serial bus calls this on its way out.
leaf await_transfer, AWAIT_TRANSFER

; The resident disk handler goes through the jump table, which a DOS may have patched in a copy.
disk:   trap DISK_PREPARE
        jsr SIOV
        trap DISK_FINISH
        rts
