; Power-up and reset, and booting from cartridge, cassette and disk.

.segment "IO"

.export reset, cold_start, warm_start, is_xl

RIGHT_START  = $9FFA            ; the second slot of an 800, laid out like the first
RIGHT_FLAGS  = $9FFD
RIGHT_INIT   = $9FFE
HAS_LEFT     = TRAMSZ           ; each 1 if that slot is filled
HAS_RIGHT    = TRAMSZ + 1
WANTS_DISK   = $01              ; a cartridge's flags
WANTS_START  = $04
BOOTED_DISK  = $01              ; BOOTQ
BOOTED_TAPE  = $02
BOOT_BUFFER  = CASBUF + 3
SHORT_GAPS   = $80

is_xl:  .byte $00               ; rom.c makes it $FF

; The reset key of an XL resets the processor, so only the marks in RAM tell it from power-up.
reset:  lda PUPBT1
        cmp #PUPVL1
        bne cold_start
        lda PUPBT2
        cmp #PUPVL2
        bne cold_start
        lda PUPBT3
        cmp #PUPVL3
        bne cold_start

warm_start:
        lda #$FF
        ldx COLDST
        beq start

cold_start:
        lda #0

start:  sei
        cld
        ldx #$FF
        txs
        sta WARMST
        trap FIND_DIAGNOSTIC
        bcc :+
        jmp (CARTAD)
:       trap INITIALISE
        jsr vectors_init
        jsr cio_init
        jsr INTINV
        cli

        lda HAS_RIGHT
        beq :+
        jsr init_right
:       lda HAS_LEFT
        beq :+
        jsr init_left

:       ldx #0
        lda #OPEN
        sta ICCOM
        lda #<editor_name
        sta ICBAL
        lda #>editor_name
        sta ICBAH
        lda #OPNIN | OPNOT
        sta ICAX1
        jsr CIOV
        bmi cold_start

        jsr boot_tape
        lda HAS_LEFT
        ora HAS_RIGHT
        beq @disk
        lda HAS_LEFT            ; each is 1, as is WANTS_DISK
        and CARTFG
        bne @disk
        lda HAS_RIGHT
        and RIGHT_FLAGS
        beq @booted
@disk:  jsr boot_disk
@booted:
        lda #0
        sta COLDST

        lda HAS_LEFT
        beq :+
        lda CARTFG
        and #WANTS_START
        beq :+
        jmp (CARTCS)
:       lda HAS_RIGHT
        beq :+
        lda RIGHT_FLAGS
        and #WANTS_START
        beq :+
        jmp (RIGHT_START)
:       clc
        jmp (DOSVEC)

editor_name:
        .byte "E:", EOL

vectors_init:
        bit is_xl
        bmi :+
        jmp old::vectors_init
:       jmp xl::vectors_init

init_left:
        jmp (CARTAD)
init_right:
        jmp (RIGHT_INIT)
init_booted:
        jmp (DOSINI)

boot_tape:
        lda WARMST
        beq @cold
        lda BOOTQ
        and #BOOTED_TAPE
        beq @done
        jmp (CASINI)
@cold:  lda CKEY
        beq @done
        sta CASSBT
        lda #SHORT_GAPS
        sta FTYPE
        jsr CSOPIV
        jsr boot
        lda #0
        sta CASSBT
        sta CKEY
        lda #BOOTED_TAPE
        sta BOOTQ
        lda DOSINI
        sta CASINI
        lda DOSINI + 1
        sta CASINI + 1
@done:  rts

boot_disk:
        lda WARMST
        beq ask_drive
        lda BOOTQ
        and #BOOTED_DISK
        bne init_booted
no_disk:
        rts
ask_drive:
        trap BOOT_ASK_STATUS
        jsr DSKINV
        bmi no_disk
        trap BOOT_ASK_SECTOR
        jsr boot
        inc BOOTQ               ; as Atari's does, so boot code that set it finds it one higher
        rts

; Loads a boot file, lets it go on loading, and initialises it.
boot:   jsr read_block
        bmi unreadable
        trap BOOT_TAKE_HEADER
store_block:
        trap BOOT_STORE_BLOCK
        bcs loaded
        jsr read_block
        bpl store_block
unreadable:
        trap BOOT_UNREADABLE
loaded:
        lda CASSBT
        beq :+
        jsr RBLOKV              ; the end-of-file record, if the tape has one
:       jsr continue_boot
        bcc init_booted
        trap BOOT_REFUSED

; Boot code that is short of room relies on what these registers hold.
continue_boot:
        lda RAMLO + 1
        ldy #$FF
        clc
        jmp (RAMLO)

read_block:
        lda CASSBT
        beq :+
        jmp RBLOKV
:       jmp DSKINV

; Where DOSVEC leads when nothing has claimed it. On a 400 or 800, keys are echoed on the screen.
blackboard:
        bit is_xl
        bmi idle
@echo:  lda #0
        sta ICAX1Z
        jsr editor_get
        jmp @echo

idle:   trap IDLE
