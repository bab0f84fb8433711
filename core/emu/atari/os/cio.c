// The steps of CIO that call no handler; cio.inc has the rest.
#include "core/emu/atari/os/cio_trace.h"
#include "core/emu/atari/os/traps.h"

enum { COPIED_BYTES = 12 }; // the last four of an IOCB are its handler's
enum { HANDLER_SIZE = 3, LAST_HANDLER = 33 };

void os_cio_enter(struct os_call *call)
{
    os_move(call, ZIOCB, ICHID + call->cpu->x, COPIED_BYTES);
}

void os_cio_leave(struct os_call *call)
{
    const unsigned iocb = peek(call, ICIDNO);
    if (machine_traces(atari_base(call->atari), TRACE_CIO))
        cio_trace(call, iocb);
    poke_word(call, ICBALZ, peek_word(call, ICBAL + iocb));
    os_move(call, ICHID + iocb, ZIOCB, COPIED_BYTES);
}

void os_cio_refused(struct os_call *call)
{
    machine_trace(atari_base(call->atari), TRACE_CIO, "cio(X=$%02X) = %u (%s)", call->cpu->x,
                  call->cpu->y, os_status_name(call->cpu->y));
}

// The latest entry for a letter hides the earlier ones.
void os_cio_find_device(struct os_call *call)
{
    const unsigned name = peek_word(call, ICBALZ);
    const uint8_t letter = peek(call, name), digit = peek(call, name + 1);
    for (int handler = LAST_HANDLER; letter && handler >= 0; handler -= HANDLER_SIZE)
        if (peek(call, HATABS + handler) == letter) {
            poke(call, ICHIDZ, handler);
            poke(call, ICDNOZ, digit >= '1' && digit <= '9' ? digit - '0' : 1);
            give_status(call, SUCCES);
            return;
        }
    give_status(call, NONDEV);
}

// The XL ends what it kept of the record with an EOL; the 400 and 800 do not.
void os_cio_truncated(struct os_call *call)
{
    poke(call, ICSTAZ, TRNRCD);
    if (call->xl)
        poke(call, peek_word(call, ICBALZ) - 1U, EOL);
}

static int find_handler(const struct os_call *call, uint8_t letter)
{
    for (int handler = 0; handler < LAST_HANDLER; handler += HANDLER_SIZE)
        if (peek(call, HATABS + handler) == letter)
            return handler;
    return -1;
}

// The letter is in X, and its table in A (high) and Y (low). Carry set: it was not added, and then
// either N is set, for want of room, or HATABS + X is the address of the letter's present table.
void os_add_handler(struct os_call *call)
{
    struct mos6502 *cpu = call->cpu;
    const int present = find_handler(call, cpu->x), vacant = find_handler(call, 0);
    set_flag(call, MOS6502_CARRY, present >= 0 || vacant < 0);
    set_flag(call, MOS6502_NEGATIVE, present < 0 && vacant < 0);
    if (present >= 0) {
        cpu->x = (uint8_t)(present + 1);
    } else if (vacant >= 0) {
        poke(call, HATABS + vacant, cpu->x);
        poke_word(call, HATABS + vacant + 1, (unsigned)cpu->a << 8 | cpu->y);
    }
}
