// Usage: noise SIZE SEED. Writes seeded random bytes.
#include <stdio.h>
#include <stdlib.h>

#include "tests/unit/unit.h"

int main(int count, char **words)
{
    if (count != 3)
        return 2;
    uint64_t seed = strtoull(words[2], NULL, 0);
    for (unsigned long left = strtoul(words[1], NULL, 0); left; left--)
        putchar((uint8_t)unit_random(&seed));
    return 0;
}
