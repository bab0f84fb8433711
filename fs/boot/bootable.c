// Judges from its first sectors whether a disk boots.
#include "core/flex_disk.h"
#include "fs/boot/area.h"
#include "fs/boot/boot.h"

enum { HARDWARE_PAGES = 0xD000 };

// A count of 0 asks for 256 sectors, and is what a blank sector has.
static bool has_atari_header(const struct disk *disk, const uint8_t *first)
{
    const unsigned load = get_le16(first + BOOT_LOAD_ADDRESS);
    const unsigned end = load + first[BOOT_SECTOR_COUNT] * DISK_BOOT_SECTOR_SIZE;
    return load && end <= HARDWARE_PAGES && first[BOOT_ENTRY] &&
           first[BOOT_SECTOR_COUNT] <= disk->geometry.sector_count;
}

bool boot_is_bootable(const struct medium *medium)
{
    const struct disk *disk = &medium->disk;
    const uint8_t *first = medium->kind == MEDIUM_DISK ? disk_read(disk, 1) : NULL;
    if (!first)
        return false;
    if (disk->geometry.tracks)
        return flex_get_link(&disk->geometry, first + FLEX_BOOT_LINK) > FLEX_DIRECTORY;
    return has_atari_header(disk, first);
}
