// For cc65. Makes every call of the D: handler, and provokes every error, on the disk in drive 2,
// which it formats. Each expected status is the one that DOS 2.5 gives. It prints the line of each
// that differs, and at the end PASSED or FAILED.
#include "cio.h"

static uint8_t data[3000], got[3100];
static unsigned sector_bytes;

// After some errors DOS 2.5 keeps a buffer until the IOCB is next opened.
static uint8_t xio(uint8_t command, const char *name)
{
    IOCB(3).aux1 = 0;
    return cio(3, command, name, 0);
}

static uint8_t point(uint8_t channel, unsigned sector, uint8_t offset)
{
    IOCB(channel).aux3 = (uint8_t)sector;
    IOCB(channel).aux4 = sector >> 8;
    IOCB(channel).aux5 = offset;
    return cio(channel, POINT, NULL, 0);
}

static unsigned noted_sector(uint8_t channel)
{
    EXPECT(OK, cio(channel, NOTE, NULL, 0));
    return IOCB(channel).aux3 | IOCB(channel).aux4 << 8;
}

static void make(const char *name, unsigned size)
{
    EXPECT(OK, open(1, WRITE, name));
    if (size)
        EXPECT(OK, cio(1, PUT, data, size));
    EXPECT(OK, close(1));
}

static void check_contents(const char *name, unsigned size)
{
    memset(got, GUARD, sizeof got);
    EXPECT(OK, open(1, READ, name));
    EXPECT(END, cio(1, GET, got, sizeof got));
    EXPECT(size, IOCB(1).buflen);
    EXPECT(0, memcmp(got, data, size));
    EXPECT(GUARD, got[size]);
    EXPECT(OK, close(1));
}

// Of the first line of a listing, as much as `text` has.
static uint8_t lists(uint8_t mode, const char *pattern, const char *text)
{
    EXPECT(OK, open(1, mode, pattern));
    cio(1, GET_LINE, got, 40);
    close(1);
    return memcmp(got, text, strlen(text)) == 0;
}

static void formatting(void)
{
    EXPECT(OK, xio(FORMAT_PLAIN, "D2:\n"));
    EXPECT(1, lists(LIST, "D2:*.*\n", "707 FREE SECTORS\n"));
    EXPECT(OK, xio(FORMAT, "D2:\n"));
    make("D2:PROBE\n", 200);
    sector_bytes = lists(LIST, "D2:*.*\n", "  PROBE       001\n") ? 253 : 125;
    EXPECT(OK, xio(DELETE, "D2:PROBE\n"));
    EXPECT(1, lists(LIST, "D2:*.*\n", sector_bytes == 125 ? "999+FREE SECTORS\n" : "707 FREE"));
}

static void sizes(void)
{
    static const unsigned all[] = {0, 1, 124, 125, 126, 128, 250, 252, 253, 254, 256, 506, 3000};
    uint8_t i;
    for (i = 0; i < sizeof all / sizeof *all; ++i) {
        make("D2:SIZE.DAT\n", all[i]);
        check_contents("D2:SIZE.DAT\n", all[i]);
    }
}

static void reading(void)
{
    unsigned length, at;
    EXPECT(OK, open(1, READ, "D2:S*.D?T\n"));
    for (at = 0, length = 120; at + length < sizeof data; at += length, length += 27) {
        got[length] = GUARD;
        EXPECT(OK, cio(1, GET, got, length));
        EXPECT(0, memcmp(got, data + at, length));
        EXPECT(GUARD, got[length]);
    }
    EXPECT(LAST_BYTE, cio(1, GET, got, sizeof data - at));
    EXPECT(END, cio(1, GET, got, 1));
    EXPECT(END, cio(1, GET, got, 1));
    EXPECT(135, cio(1, PUT, data, 1));
    EXPECT(129, cio(1, OPEN, "D2:SIZE.DAT\n", 0));
    EXPECT(OK, close(1));
    EXPECT(OK, close(1));
}

// As BASIC does: through the IOCB's vector, while the zero-page IOCB describes another call.
static void put_directly(uint8_t channel, uint8_t byte)
{
    regs.a = byte;
    regs.x = channel << 4;
    regs.flags = 0;
    regs.pc = (unsigned)IOCB(channel).put_byte + 1;
    OS.ziocb.command = PUT;
    OS.ziocb.buflen = 1000;
    _sys(&regs);
    EXPECT(OK, regs.y);
}

static void lines(void)
{
    EXPECT(OK, open(1, WRITE, "D2:LINES.TXT\n"));
    EXPECT(OK, cio(1, PUT_LINE, "ONE\nUNSEEN", 10));
    EXPECT(OK, cio(1, PUT_LINE, "LONGER", 6));
    put_directly(1, 'Z');
    put_directly(1, '\n');
    EXPECT(131, cio(1, GET, got, 1));
    EXPECT(OK, close(1));
    EXPECT(OK, open(1, READ, "D2:LINES.TXT\n"));
    EXPECT(OK, cio(1, GET_LINE, got, 300));
    EXPECT(4, IOCB(1).buflen);
    EXPECT(137, cio(1, GET_LINE, got, 3));
    EXPECT(LAST_BYTE, cio(1, GET_LINE, got, 300));
    EXPECT(0, memcmp(got, "Z\n", 2));
    EXPECT(OK, close(1));
}

static void appending(void)
{
    make("D2:GROW\n", 100);
    EXPECT(OK, open(1, APPEND, "D2:GROW\n"));
    EXPECT(OK, cio(1, PUT, data + 100, 900));
    EXPECT(171, point(1, 4, 0));
    EXPECT(OK, close(1));
    check_contents("D2:GROW\n", 1000);
    EXPECT(170, open(1, APPEND, "D2:ABSENT\n"));
}

static void updating(void)
{
    unsigned sector, foreign;
    uint8_t offset;
    make("D2:RANDOM\n", 1000);
    EXPECT(OK, open(1, READ, "D2:GROW\n"));
    foreign = noted_sector(1);
    EXPECT(0, IOCB(1).aux5);
    EXPECT(OK, close(1));

    EXPECT(OK, open(1, UPDATE, "D2:RANDOM\n"));
    EXPECT(OK, cio(1, GET, got, 300));
    sector = noted_sector(1);
    offset = IOCB(1).aux5;
    EXPECT(300 % sector_bytes, offset);
    EXPECT(OK, cio(1, PUT, data + 2000, 400));
    EXPECT(OK, cio(1, GET, got, 1));
    EXPECT(data[700], got[0]);
    EXPECT(OK, point(1, sector, offset));
    EXPECT(OK, cio(1, GET, got, 400));
    EXPECT(0, memcmp(got, data + 2000, 400));
    EXPECT(OK, point(1, sector, offset));
    EXPECT(END, cio(1, PUT, data + 300, 701));
    EXPECT(166, point(1, sector, 254));
    EXPECT(164, point(1, foreign, 0));
    EXPECT(OK, close(1));
    check_contents("D2:RANDOM\n", 1000);

    EXPECT(OK, open(1, READ, "D2:RANDOM\n"));
    EXPECT(OK, point(1, sector, offset));
    EXPECT(END, cio(1, GET, got, sizeof got));
    EXPECT(700, IOCB(1).buflen);
    EXPECT(0, memcmp(got, data + 300, 700));
    EXPECT(OK, close(1));
}

static void locks(void)
{
    make("D2:A1.SRC\n", 10);
    make("D2:A2.SRC\n", 10);
    EXPECT(OK, xio(STATUS, "D2:A1.SRC\n"));
    EXPECT(OK, xio(LOCK, "D2:A?.*\n"));
    EXPECT(OK, xio(LOCK, "D2:A1.SRC\n"));
    EXPECT(167, xio(STATUS, "D2:A2.SRC\n"));
    EXPECT(1, lists(LIST, "D2:A*.*\n", "* A1      SRC 001\n"));
    EXPECT(167, xio(DELETE, "D2:A1.SRC\n"));
    EXPECT(167, xio(RENAME, "D2:A1.SRC,B\n"));
    EXPECT(167, open(1, WRITE, "D2:A1.SRC\n"));
    EXPECT(167, open(1, APPEND, "D2:A1.SRC\n"));
    EXPECT(167, open(1, UPDATE, "D2:A1.SRC\n"));
    check_contents("D2:A1.SRC\n", 10);
    EXPECT(OK, xio(UNLOCK, "D2:*.SRC\n"));
    EXPECT(OK, xio(STATUS, "D2:A2.SRC\n"));
}

static void names(void)
{
    EXPECT(OK, xio(RENAME, "D2:*.SRC,*.TXT\n"));
    EXPECT(OK, xio(RENAME, "D2:A2.TXT,B?.OLD\n"));
    EXPECT(OK, xio(STATUS, "D2:A1.TXT\n"));
    EXPECT(OK, xio(STATUS, "D2:B2.OLD AND MORE\n"));
    EXPECT(170, xio(STATUS, "D2:A1.SRC\n"));
    EXPECT(170, xio(STATUS, "D2:A*\n"));
    make("D2:MUCHTOOLONG.TEXT\n", 5);
    EXPECT(OK, xio(STATUS, "D2:MUCHTOOL.TEX\n"));
    make("D2:MU*.*\n", 7);
    check_contents("D2:MUCHTOOL.TEX\n", 7);
    EXPECT(170, xio(RENAME, "D2:ABSENT,B\n"));
    EXPECT(170, xio(DELETE, "D2:ABSENT\n"));
    EXPECT(170, xio(LOCK, "D2:ABSENT\n"));
    EXPECT(170, xio(UNLOCK, "D2:ABSENT\n"));
    EXPECT(170, open(1, READ, "D2:ABSENT\n"));
    EXPECT(170, open(1, UPDATE, "D2:ABSENT\n"));
    EXPECT(165, open(1, READ, "D2:\n"));
    EXPECT(OK, xio(STATUS, "D2:a1.txt\n"));
    EXPECT(165, open(1, LIST, "D2:\n"));
    make("D2:1ST\n", 1);
    EXPECT(OK, open(1, APPEND, "D2:1ST\n"));
    EXPECT(OK, close(1));
    EXPECT(165, open(1, READ, "D2GROW\n"));
    EXPECT(165, xio(RENAME, "D2:GROW\n"));
    EXPECT(160, open(1, READ, "D5:GROW\n"));
    EXPECT(168, xio(99, "D2:GROW\n"));
}

// The deliberate differences that atr-dos(7) lists. They leave no file behind.
static void differences(void)
{
    if (memcmp((const void *)0x07CE, "atr DOS", 7) != 0)
        return;
    make("D2:.WHY\n", 1);
    make("D2:A_B@\n", 1);
    EXPECT(170, xio(STATUS, "D2:A\n"));
    EXPECT(OK, xio(DELETE, "D2:.WHY\n"));
    EXPECT(OK, xio(DELETE, "D2:A_B@\n"));
    EXPECT(165, open(1, WRITE, "D2:NEW*\n"));
    EXPECT(171, cio(4, NOTE, "D2:GROW\n", 0));
    EXPECT(171, cio(4, POINT, "D2:GROW\n", 0));
    EXPECT(OK, open(1, LIST, "D2:*.*\n"));
    EXPECT(171, point(1, 4, 0));
    EXPECT(OK, close(1));
    EXPECT(168, open(1, 5, "D2:GROW\n"));
    EXPECT(138, open(1, READ, "D4:GROW\n"));
}

static void three_at_once(void)
{
    uint8_t i;
    EXPECT(OK, open(1, WRITE, "D2:LEFT\n"));
    EXPECT(170, xio(STATUS, "D2:LEFT\n"));
    EXPECT(OK, open(2, WRITE, "D2:RIGHT\n"));
    EXPECT(OK, open(3, READ, "D:DOS.SYS\n"));
    EXPECT(161, open(4, READ, "D2:GROW\n"));
    EXPECT(161, cio(4, DELETE, "D2:GROW\n", 0));
    for (i = 0; i < 10; ++i) {
        EXPECT(OK, cio(1, PUT, data + i * 100, 100));
        EXPECT(OK, cio(3, GET, got, 150));
        EXPECT(OK, cio(2, PUT, data + i * 300, 300));
    }
    for (i = 1; i <= 3; ++i)
        EXPECT(OK, close(i));
    check_contents("D2:LEFT\n", 1000);
    check_contents("D2:RIGHT\n", 3000);
}

static void full_directory(void)
{
    static char name[12];
    uint8_t status, count = 0;
    do {
        sprintf(name, "D2:F%u\n", ++count);
        status = open(1, WRITE, name);
    } while (status == OK && close(1) == OK);
    EXPECT(169, status);
    EXPECT(OK, open(1, LIST, "D2:*.*\n"));
    for (count = 0; cio(1, GET_LINE, got, 40) == OK; ++count)
        EXPECT(count < 64 ? 18 : 17, IOCB(1).buflen);
    EXPECT(65, count);
    EXPECT(END, IOCB(1).status);
    EXPECT(OK, close(1));
    EXPECT(OK, xio(DELETE, "D2:F*\n"));
    EXPECT(170, xio(STATUS, "D2:F*.*\n"));
}

static void fill(const char *name)
{
    uint8_t status;
    EXPECT(OK, open(1, WRITE, name));
    while ((status = cio(1, PUT, data, sizeof data)) == OK)
        continue;
    EXPECT(162, status);
    EXPECT(OK, close(1));
    EXPECT(1, lists(LIST, "D2:ABSENT\n", "000 FREE SECTORS\n"));
}

static void full_disk(void)
{
    fill("D2:HUGE\n");
    EXPECT(162, open(1, WRITE, "D2:MORE\n"));
    EXPECT(1, lists(LIST_HIGH, "D2:HUGE\n", sector_bytes == 125 ? " <HUGE       >" : "  HUGE"));
    EXPECT(OK, xio(DELETE, "D2:HUGE\n"));
    fill("D2:VAST\n");
}

int main(void)
{
    unsigned i;
    for (i = 0; i < sizeof data; ++i)
        data[i] = (uint8_t)(i * 7 + (i >> 8));
    formatting();
    sizes();
    reading();
    lines();
    appending();
    three_at_once();
    updating();
    locks();
    names();
    differences();
    full_directory();
    full_disk();
    return conclude();
}
