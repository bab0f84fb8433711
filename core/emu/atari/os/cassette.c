// C:, which reads and writes records of 128 bytes through CASBUF.
#include "core/emu/atari/os/keyboard.h"
#include "core/emu/atari/os/sio.h"
#include "core/emu/atari/os/traps.h"

enum { SPEED_MARKS = 0x5555, CONTROL = CASBUF + 2, DATA = CASBUF + 3, DATA_SIZE = 128 };
enum { PARTIAL_RECORD = 0xFA, FULL_RECORD = 0xFC, END_RECORD = 0xFE };
enum { READING = 0x00, WRITING = 0x80 }; // WMODE
enum { RECORD_SECONDS = 35 };

static uint8_t transfer_record(struct os_call *call, enum bus_command command)
{
    const struct sio_request request = {
        .device = SIO_RECORDER,
        .command = (uint8_t)command,
        .aux2 = peek(call, FTYPE),
        .buffer = CASBUF,
        .length = DATA + DATA_SIZE - CASBUF,
    };
    poke(call, BPTR, 0);
    return os_sio_request(call, &request, RECORD_SECONDS);
}

// The user is asked to press a key when the recorder is ready, unless it is known to be.
static void start_tape(struct os_call *call, uint8_t mode)
{
    if (!atari_has_tape(call->atari)) {
        const struct keystroke key = keyboard_take(call);
        if (call->repeats)
            return;
        if (key.status == BRKABT) {
            poke(call, WMODE, READING); // so that closing writes nothing
            give_status(call, BRKABT);
            return;
        }
    }
    poke(call, WMODE, mode);
    poke(call, FEOF, 0);
    poke(call, BLIM, DATA_SIZE);
    poke(call, BPTR, mode == READING ? DATA_SIZE : 0);
    os_switch_motor(call, true);
    if (mode == WRITING) {
        atari_record_leader(call->atari);
        call->used_bus = true;
    }
    give_status(call, SUCCES);
}

// CSOPIV
void os_cassette_open_input(struct os_call *call)
{
    start_tape(call, READING);
}

void os_cassette_open(struct os_call *call)
{
    const unsigned direction = peek(call, ICAX1Z) & (OPNIN | OPNOT);
    poke(call, FTYPE, peek(call, ICAX2Z));
    if (direction == OPNIN || direction == OPNOT)
        start_tape(call, direction == OPNIN ? READING : WRITING);
    else
        give_status(call, NVALID);
}

// RBLOKV
void os_cassette_read_record(struct os_call *call)
{
    poke(call, BLIM, 0);
    if (transfer_record(call, BUS_READ) != SUCCES)
        return;
    const uint8_t control = peek(call, CONTROL);
    if (control == END_RECORD) {
        poke(call, FEOF, 0xFF);
        give_status(call, EOFERR);
        return;
    }
    poke(call, BLIM, control == PARTIAL_RECORD ? peek(call, DATA + DATA_SIZE - 1) : DATA_SIZE);
    call->cpu->a = peek(call, DATA);
}

void os_cassette_get(struct os_call *call)
{
    give_status(call, peek(call, FEOF) ? EOFERR : SUCCES);
    while (call->cpu->y == SUCCES && peek(call, BPTR) >= peek(call, BLIM))
        os_cassette_read_record(call);
    if (call->cpu->y != SUCCES)
        return;
    const unsigned next = peek(call, BPTR);
    call->cpu->a = peek(call, DATA + next);
    poke(call, BPTR, next + 1);
}

static uint8_t write_record(struct os_call *call, uint8_t control)
{
    poke_word(call, CASBUF, SPEED_MARKS);
    poke(call, CONTROL, control);
    return transfer_record(call, BUS_WRITE);
}

void os_cassette_put(struct os_call *call)
{
    const unsigned used = peek(call, BPTR) % DATA_SIZE + 1U;
    poke(call, DATA + used - 1, call->cpu->a);
    poke(call, BPTR, used);
    give_status(call, used < DATA_SIZE ? SUCCES : write_record(call, FULL_RECORD));
}

static uint8_t end_file(struct os_call *call)
{
    if (peek(call, BPTR)) {
        poke(call, DATA + DATA_SIZE - 1, peek(call, BPTR));
        const uint8_t status = write_record(call, PARTIAL_RECORD);
        if (status != SUCCES)
            return status;
    }
    os_fill(call, DATA, DATA_SIZE, 0);
    return write_record(call, END_RECORD);
}

void os_cassette_close(struct os_call *call)
{
    give_status(call, peek(call, WMODE) == WRITING ? end_file(call) : SUCCES);
    poke(call, WMODE, READING);
    os_switch_motor(call, false);
}
