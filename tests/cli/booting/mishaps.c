// For cc65. Changes the disk in drive 2, and makes the drive fail, while files are open. It does so
// by standing between the boot sectors and SIO. Drives 2 and 3 must hold empty disks with sectors
// of 128 bytes, four of which 500 bytes fill.
#include "cio.h"

enum { FIRST_DISK = 2, SECOND_DISK = 3, TIMEOUT = 138, PROTECTED = 144, TO_DRIVE = 0x80 };

static uint8_t data[1000], got[sizeof data + 1];
static uint8_t inserted = FIRST_DISK;
static uint8_t trouble; // the status that drive 2 gives in place of working, or 0

// It runs inside _sys, whose zero page it must leave alone.
static uint8_t call_drive(void)
{
    static uint8_t unit;
    unit = OS.dcb.dunit;
    if (unit == 2 && (trouble == TIMEOUT || (trouble && OS.dcb.dstats == TO_DRIVE)))
        return OS.dcb.dstats = trouble;
    if (unit == 2)
        OS.dcb.dunit = inserted;
    __asm__("jsr $E459");
    OS.dcb.dunit = unit;
    return OS.dcb.dstats;
}

static void intercept_sio(void)
{
    static uint8_t stub[] = {0x20, 0, 0, 0xA8, 0x60}; // JSR, TAY, RTS
    uint8_t *call = (uint8_t *)0x0700;
    while (memcmp(call, "\x20\x59\xE4", 3) != 0)
        ++call;
    *(unsigned *)(stub + 1) = (unsigned)call_drive;
    *(unsigned *)(call + 1) = (unsigned)stub;
}

static void check_contents(const char *name)
{
    EXPECT(OK, open(1, READ, name));
    EXPECT(END, cio(1, GET, got, sizeof got));
    EXPECT(sizeof data, IOCB(1).buflen);
    EXPECT(0, memcmp(got, data, sizeof data));
    EXPECT(OK, close(1));
}

static void make(const char *name)
{
    EXPECT(OK, open(1, WRITE, name));
    EXPECT(OK, cio(1, PUT, data, sizeof data));
    EXPECT(OK, close(1));
}

static void copy_with_one_drive(void)
{
    make("D2:FILLER\n");
    make("D2:SOURCE\n");
    EXPECT(OK, open(1, READ, "D2:SOURCE\n"));
    EXPECT(OK, cio(1, GET, got, 600));
    inserted = SECOND_DISK;
    EXPECT(OK, open(2, WRITE, "D2:COPY\n"));
    EXPECT(OK, cio(2, PUT, got, 600));
    inserted = FIRST_DISK;
    EXPECT(END, cio(1, GET, got, 600));
    EXPECT(OK, close(1));
    inserted = SECOND_DISK;
    EXPECT(OK, cio(2, PUT, got, 400));
    EXPECT(OK, close(2));
    check_contents("D2:COPY\n");
    inserted = FIRST_DISK;
}

static void retry_a_write(void)
{
    EXPECT(OK, open(1, WRITE, "D2:RETRIED\n"));
    EXPECT(OK, cio(1, PUT, data, 500));
    trouble = TIMEOUT;
    EXPECT(TIMEOUT, cio(1, PUT, data + 500, 1));
    EXPECT(TIMEOUT, cio(1, PUT, data + 500, 1));
    trouble = 0;
    EXPECT(OK, cio(1, PUT, data + 500, 500));
    EXPECT(OK, close(1));
    check_contents("D2:RETRIED\n");
}

static void fail_while_another_drive_is_used(void)
{
    EXPECT(OK, open(1, WRITE, "D2:WAITING\n"));
    EXPECT(OK, cio(1, PUT, data, 500));
    trouble = TIMEOUT;
    if (open(2, WRITE, "D1:OTHER\n") == OK)
        close(2);
    trouble = 0;
    EXPECT(OK, cio(1, PUT, data + 500, 500));
    EXPECT(OK, close(1));
    check_contents("D2:WAITING\n");
}

static void replace_a_protected_disk(void)
{
    trouble = PROTECTED;
    EXPECT(PROTECTED, open(1, WRITE, "D2:REFUSED\n"));
    trouble = 0;
    inserted = SECOND_DISK;
    make("D2:ACCEPTED\n");
    check_contents("D2:COPY\n");
    inserted = FIRST_DISK;
}

// Atari's CIO passes such a GET on, since the command and the mode have a bit in common.
static void read_while_appending(void)
{
    EXPECT(OK, open(1, WRITE, "D2:GROWN\n"));
    EXPECT(OK, close(1));
    EXPECT(OK, open(1, APPEND, "D2:GROWN\n"));
    EXPECT(OK, cio(1, PUT, data, 300));
    IOCB(1).aux1 |= READ;
    EXPECT(END, cio(1, GET, got, 1));
    EXPECT(OK, cio(1, PUT, data + 300, 700));
    EXPECT(OK, close(1));
    check_contents("D2:GROWN\n");
}

int main(void)
{
    unsigned i;
    for (i = 0; i < sizeof data; ++i)
        data[i] = (uint8_t)(i * 7 + (i >> 8));
    intercept_sio();
    copy_with_one_drive();
    retry_a_write();
    fail_while_another_drive_is_used();
    replace_a_protected_disk();
    read_while_appending();
    return conclude();
}
