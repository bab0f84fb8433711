// Power-up and reset: the hardware, the size of memory, and the OS's variables.
#include "core/emu/atari/os/traps.h"

enum { RIGHT_SLOT = 0x9FFC, LEFT_SLOT = 0xBFFC }; // each is 0 in a cartridge; its flags follow
enum { DIAGNOSTIC = 0x80 };
enum { RAM_STEP = 0x1000, RAM_LIMIT = 0xC000, FIRST_FREE_RAM = 0x700 };
enum { START_KEY = 0x01, OPTION_KEY = 0x04 };
enum { ALL_OFF = 0xFF, BASIC_ON = 0xFD };       // PORTB
enum { PIA_DIRECTION = 0x38, PIA_DATA = 0x3C }; // PACTL and PBCTL
enum { GTIA = 0xD000, POKEY = 0xD200, ANTIC = 0xD400 };

static bool is_ram(const struct os_call *call, unsigned address)
{
    const uint8_t before = peek(call, address);
    poke(call, address, before ^ 0xFF);
    const bool changed = peek(call, address) != before;
    poke(call, address, before);
    return changed;
}

static bool has_cartridge(const struct os_call *call, unsigned slot)
{
    return peek(call, slot) == 0 && !is_ram(call, slot);
}

// Carry set: a cartridge wants the machine before anything has been set up.
void os_find_diagnostic(struct os_call *call)
{
    set_flag(call, MOS6502_CARRY,
             has_cartridge(call, LEFT_SLOT) && peek(call, LEFT_SLOT + 1) & DIAGNOSTIC);
}

static void reset_hardware(const struct os_call *call)
{
    os_fill(call, ANTIC, 10, 0); // up to WSYNC
    poke(call, NMIEN, 0);
    poke(call, NMIRES, 0);
    os_fill(call, GTIA, 0x20, 0);
    os_fill(call, POKEY, AUDCTL + 1 - POKEY, 0);
    poke(call, IRQEN, 0);

    poke(call, PACTL, PIA_DIRECTION);
    poke(call, PORTA, 0);
    poke(call, PACTL, PIA_DATA);
    // On an XL the port drives the memory map, so its bits are set before they become outputs.
    poke(call, PBCTL, PIA_DATA);
    poke(call, PORTB, ALL_OFF);
    poke(call, PBCTL, PIA_DIRECTION);
    poke(call, PORTB, call->xl ? 0xFF : 0);
    poke(call, PBCTL, PIA_DATA);
}

// Returns whether the built-in BASIC is there and now switched on.
static bool choose_basic(const struct os_call *call, bool warm)
{
    const bool wanted = warm ? !peek(call, BASICF) : peek(call, CONSOL) & OPTION_KEY;
    if (!call->xl || !wanted || peek(call, TRIG3))
        return false;
    poke(call, PORTB, BASIC_ON);
    if (has_cartridge(call, LEFT_SLOT))
        return true;
    poke(call, PORTB, ALL_OFF);
    return false;
}

static unsigned measure_ram(const struct os_call *call)
{
    unsigned top = RAM_STEP;
    while (top < RAM_LIMIT && is_ram(call, top))
        top += RAM_STEP;
    return top;
}

static void clear_variables(const struct os_call *call, bool warm, unsigned ram_top)
{
    if (warm) {
        os_fill(call, POKMSK, 0x80 - POKMSK, 0);
        os_fill(call, VDSLST, ACMVAR - VDSLST, 0);
        return;
    }
    os_fill(call, WARMST, ram_top - WARMST, 0); // programs keep notes below it over a cold start
    poke(call, COLDST, 0xFF);
    poke_word(call, DOSVEC, BLKBDV);
}

static void set_variables(const struct os_call *call, unsigned ram_top)
{
    enum { CAPITALS = 0x40, PRINTER_SECONDS = 30 };
    static const uint8_t power_up_marks[] = {0x5C, 0x93, 0x25};
    const bool pal = (peek(call, PAL) & 0x0E) == 0;

    os_store(call, PUPBT1, power_up_marks, sizeof power_up_marks);
    poke(call, PALNTS, pal);
    poke(call, RAMTOP, ram_top >> 8);
    poke(call, RAMSIZ, ram_top >> 8);
    poke_word(call, MEMTOP, ram_top);
    poke_word(call, MEMLO, FIRST_FREE_RAM);
    poke(call, LMARGN, 2);
    poke(call, RMARGN, 39);
    poke(call, CHSALT, INTERNATIONAL_FONT >> 8);
    poke(call, BRKKEY, 0xFF);
    poke(call, CH, 0xFF);
    poke(call, SHFLOK, CAPITALS);
    poke_word(call, KEYDEF, KEY_TABLE);
    poke(call, KRPDEL, pal ? 40 : 48);
    poke(call, KEYREP, pal ? 5 : 6);
    poke(call, PTIMOT, PRINTER_SECONDS);
}

static void list_handlers(const struct os_call *call)
{
    static const uint16_t tables[] = {PRINTV, CASETV, EDITRV, SCRENV, KEYBDV};
    for (unsigned i = 0; i < COUNT_OF(tables); i++) {
        poke(call, HATABS + 3 * i, (uint8_t) "PCESK"[i]);
        poke_word(call, HATABS + 3 * i + 1, tables[i]);
    }
}

void os_initialise(struct os_call *call)
{
    const bool warm = peek(call, WARMST);
    reset_hardware(call);
    const bool basic = choose_basic(call, warm);
    const unsigned ram_top = measure_ram(call);
    clear_variables(call, warm, ram_top);
    set_variables(call, ram_top);
    list_handlers(call);
    os_sio_init(call);
    os_disk_init(call);

    poke(call, TRAMSZ, has_cartridge(call, LEFT_SLOT));
    poke(call, TRAMSZ + 1, !call->xl && has_cartridge(call, RIGHT_SLOT));
    poke(call, CKEY, !warm && !(peek(call, CONSOL) & START_KEY));
    if (call->xl) {
        poke(call, BASICF, !basic);
        poke(call, GINTLK, peek(call, TRIG3));
    }
}
