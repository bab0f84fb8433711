#include "tests/unit/unit.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void unit_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("# %s:%d: ", file, line);
    vprintf(format, arguments);
    printf("\n");
    va_end(arguments);
    fflush(stdout);
    _Exit(1);
}

void unit_check_equal(const char *file, int line, const char *what, int64_t got, int64_t wanted)
{
    if (got != wanted)
        unit_fail(file, line, "%s is %" PRId64 ", not %" PRId64, what, got, wanted);
}

void unit_check_text(const char *file, int line, const char *got, const char *wanted)
{
    if (strcmp(got, wanted) != 0)
        unit_fail(file, line, "got \"%s\", not \"%s\"", got, wanted);
}

uint32_t unit_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    const uint64_t mixed = (*seed ^ *seed >> 29) * 0xBF58476D1CE4E5B9U;
    return (uint32_t)(mixed >> 32);
}

uint32_t unit_random_below(uint64_t *seed, uint32_t bound)
{
    return (uint32_t)((uint64_t)unit_random(seed) * bound >> 32);
}

void unit_random_bytes(uint64_t *seed, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)unit_random(seed);
}
