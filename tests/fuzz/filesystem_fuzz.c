// A disk with changed sectors: read, changed and repaired, as whichever file system it looks like.
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tests/unit/unit.h"

enum { WINDOW = 32, MOST_TRIES = 4096 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

// Nearly all of a seed is blank, and an inserted byte would shift every sector.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed)
{
    if (size <= WINDOW)
        return LLVMFuzzerMutate(data, size, most);
    uint64_t state = seed;
    uint8_t *window = data;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        window = data + unit_random_below(&state, (uint32_t)(size - WINDOW));
        if (memcmp(window, window + 1, WINDOW - 1) != 0)
            break;
    }
    LLVMFuzzerMutate(window, WINDOW, WINDOW);
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct image image = {0};
    struct volume volume = {0};
    struct error error;
    if (fuzz_decode(&image, (struct span){data, size}) &&
        volume_mount(&volume, &image.medium, NULL, &error)) {
        fuzz_read(&volume);
        fuzz_change(&volume);
    }
    volume_unmount(&volume);
    image_close(&image);
    return 0;
}
