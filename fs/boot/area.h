// The start of a disk as the Atari OS loads it: the first 128 bytes of each boot sector, end to
// end.
#pragma once

#include "fs/volume.h"

enum { BOOT_AREA_SIZE = DISK_BOOT_SECTORS * DISK_BOOT_SECTOR_SIZE };

// The header that the OS reads.
enum { BOOT_SECTOR_COUNT = 1, BOOT_LOAD_ADDRESS = 2, BOOT_INIT_ADDRESS = 4, BOOT_ENTRY = 6 };

struct boot_area {
    uint8_t bytes[BOOT_AREA_SIZE];
};

// Zeros stand for what a tape or a short image lacks.
struct boot_area boot_area_read(const struct volume *volume);
// Touches only the sectors that differ.
void boot_area_write(struct volume *volume, const struct boot_area *area);

// Whether the volume has one of the file systems in `names`, a list separated by spaces.
bool volume_is_one_of(const struct volume *volume, const char *names);
// Fails unless the OS can read the volume's first sector.
bool boot_area_reachable(const struct volume *volume, struct error *error);
// The mask for the high byte of the links in a DOS 2 or MyDOS file.
uint8_t chain_link_mask(const struct volume *volume, const struct entry *file);
// Adds a file to the top folder; ERROR_EXISTS if the name is taken.
bool boot_add_file(struct volume *volume, const struct name *name, struct span data,
                   struct entry *entry, struct error *error);
