; The 6502 half of the operating system: whatever a program can hook, or be called back from.
; rom.c lays these bytes out in the ROM, with the fonts and the key table.

.include "atari.inc"

TRAP_OPCODE = $F2
TRAP_MARK   = $A7
.exportzp TRAP_MARK, TRAP_COUNT

traps .set 0

.macro number_trap name
    .ifndef .ident(.concat("TRAP_", .string(name)))
        .ident(.concat("TRAP_", .string(name))) = traps
        .exportzp .ident(.concat("TRAP_", .string(name)))
        traps .set traps + 1
    .endif
.endmacro

; Runs host code: the function that traps.h lists under this name. Like a label, it ends the scope
; of the @labels.
.macro trap name
        number_trap name
        .byte TRAP_OPCODE, TRAP_MARK, .ident(.concat("TRAP_", .string(name)))
.endmacro

; A routine that is all host code.
.macro leaf name, work
name:
        trap work
        rts
.endmacro

; Moves on to a fixed address in a segment that starts at `origin`.
.macro at address, origin, first
        .res (address - origin) - (* - first), ::TRAP_OPCODE
.endmacro

.include "interrupts.inc"
.include "serial.inc"
.include "tables.inc"
.include "cio.inc"
.include "handlers.inc"
.include "start.inc"
.include "maths.inc"

.segment "IO"
.assert * <= $E905, error, "the code has grown over an unofficial entry"

TRAP_COUNT = traps
