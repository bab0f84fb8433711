// The steps of loading a boot file from disk or tape. start.inc puts them in order.
#include "core/emu/atari/os/cio_trace.h"
#include "core/emu/atari/os/sio.h"
#include "core/emu/atari/os/traps.h"

enum { BLOCK = CASBUF + 3, BLOCK_SIZE = 128, HEADER_SIZE = 6, HEADER_INIT = 4 };

void os_boot_ask_status(struct os_call *call)
{
    poke(call, DUNIT, 1);
    poke(call, DCOMND, BUS_STATUS);
}

void os_boot_ask_sector(struct os_call *call)
{
    poke(call, DCOMND, BUS_READ);
    poke_word(call, DBUFLO, BLOCK);
    poke_word(call, DAUX1, 1);
}

void os_boot_take_header(struct os_call *call)
{
    os_move(call, DFLAGS, BLOCK, HEADER_INIT);
    poke_word(call, DOSINI, peek_word(call, BLOCK + HEADER_INIT));
    poke_word(call, RAMLO, peek_word(call, BOOTAD));
}

// Carry set: that was the last block, and RAMLO is where the boot goes on.
void os_boot_store_block(struct os_call *call)
{
    const unsigned to = peek_word(call, RAMLO);
    os_move(call, to, BLOCK, BLOCK_SIZE);
    const uint8_t left = (uint8_t)(peek(call, DBSECT) - 1);
    poke(call, DBSECT, left);
    poke_word(call, RAMLO,
              left ? to + BLOCK_SIZE : peek_word(call, BOOTAD) + (unsigned)HEADER_SIZE);
    if (left)
        poke_word(call, DAUX1, peek_word(call, DAUX1) + 1U);
    set_flag(call, MOS6502_CARRY, !left);
}

// A real machine says this and tries again for ever; we say it once and stop.
static void show_boot_error(struct os_call *call)
{
    for (const char *text = "BOOT ERROR\x9B"; *text; text++) {
        call->cpu->a = (uint8_t)*text;
        os_editor_put(call);
    }
    call->repeats = true;
}

void os_boot_unreadable(struct os_call *call)
{
    struct machine *machine = atari_base(call->atari);
    const uint8_t status = call->cpu->y;
    show_boot_error(call);
    if (peek(call, CASSBT))
        machine_fail(machine, "boot error: cannot read the tape's boot file (error %u, %s)", status,
                     os_status_name(status));
    else
        machine_fail(machine, "boot error: cannot read sector %u (error %u, %s)",
                     peek_word(call, DAUX1), status, os_status_name(status));
}

void os_boot_refused(struct os_call *call)
{
    show_boot_error(call);
    machine_fail(atari_base(call->atari), "boot error: the boot code at $%04X gave up%s",
                 peek_word(call, BOOTAD),
                 peek(call, CASSBT) ? "" : "; the disk may have no DOS on it");
}
