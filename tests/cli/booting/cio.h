// For cc65. Calls of CIO, and checks that print the line of each value that is not as expected.
#include <6502.h>
#include <atari.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { OPEN = 3, GET_LINE = 5, GET = 7, PUT_LINE = 9, PUT = 11, CLOSE = 12, STATUS = 13 };
enum { RENAME = 32, DELETE = 33, LOCK = 35, UNLOCK = 36, POINT = 37, NOTE = 38 };
enum { FORMAT_PLAIN = 253, FORMAT = 254 };
enum { READ = 4, LIST = 6, LIST_HIGH = 7, WRITE = 8, APPEND = 9, UPDATE = 12 };
enum { OK = 1, LAST_BYTE = 3, END = 136, GUARD = 0xEE };

static unsigned checks, failures;
static struct regs regs; // `a` is the byte that a length of zero moves

#define EXPECT(wanted, found) expect(__LINE__, wanted, found)
#define IOCB(channel) OS.iocb[channel]

static void expect(unsigned line, unsigned wanted, unsigned found)
{
    ++checks;
    if (wanted == found)
        return;
    ++failures;
    printf("LINE %u: %u, NOT %u\n", line, found, wanted);
}

static int conclude(void)
{
    printf("%u CHECKS\nALL DONE: %s\n", checks, failures ? "FAILED" : "PASSED");
    return getchar(); // DOS 2.5 would clear the screen
}

static uint8_t cio(uint8_t channel, uint8_t command, const void *buffer, unsigned length)
{
    IOCB(channel).command = command;
    IOCB(channel).buffer = (void *)buffer;
    IOCB(channel).buflen = length;
    regs.x = channel << 4;
    regs.flags = 0;
    regs.pc = 0xE456;
    _sys(&regs);
    return regs.y;
}

static uint8_t close(uint8_t channel)
{
    return cio(channel, CLOSE, NULL, 0);
}

static uint8_t open(uint8_t channel, uint8_t mode, const char *name)
{
    uint8_t status;
    IOCB(channel).aux1 = mode;
    status = cio(channel, OPEN, name, 0);
    if (status != OK)
        close(channel);
    return status;
}
