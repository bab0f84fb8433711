#include "fs/boot/area.h"

#include <string.h>

enum { LINK_SIZE = 3, NUMBERED_LINK_MASK = 0x03, LONG_LINK_MASK = 0xFF };

struct boot_area boot_area_read(const struct volume *volume)
{
    struct boot_area area = {0};
    if (volume->medium->kind != MEDIUM_DISK)
        return area;
    for (uint32_t i = 0; i < DISK_BOOT_SECTORS; i++) {
        const uint8_t *sector = disk_read(volume->disk, i + 1);
        if (sector)
            memcpy(area.bytes + i * DISK_BOOT_SECTOR_SIZE, sector, DISK_BOOT_SECTOR_SIZE);
    }
    return area;
}

void boot_area_write(struct volume *volume, const struct boot_area *area)
{
    const struct boot_area old = boot_area_read(volume);
    for (uint32_t i = 0; i < DISK_BOOT_SECTORS; i++) {
        const size_t at = i * DISK_BOOT_SECTOR_SIZE;
        if (memcmp(old.bytes + at, area->bytes + at, DISK_BOOT_SECTOR_SIZE) == 0)
            continue;
        uint8_t *sector = disk_edit(volume->disk, i + 1);
        if (sector)
            memcpy(sector, area->bytes + at, DISK_BOOT_SECTOR_SIZE);
    }
}

bool volume_is_one_of(const struct volume *volume, const char *names)
{
    const size_t wanted = strlen(volume->fs->name);
    while (*names) {
        const size_t length = strcspn(names, " ");
        if (length == wanted && memcmp(names, volume->fs->name, length) == 0)
            return true;
        names += length + (names[length] == ' ');
    }
    return false;
}

bool boot_area_reachable(const struct volume *volume, struct error *error)
{
    if (disk_sector_size(volume->disk, 1) == DISK_BOOT_SECTOR_SIZE)
        return true;
    return FAIL(error, ERROR_REFUSED,
                "the Atari OS asks for 128-byte boot sectors, so it can't boot a disk of %u-byte "
                "sectors; use 128 or 256",
                volume->disk->geometry.sector_size);
}

// The links are long if, read as long, they lead through exactly the file's sectors.
uint8_t chain_link_mask(const struct volume *volume, const struct entry *file)
{
    const size_t link_offset = volume->disk->geometry.sector_size - LINK_SIZE;
    uint32_t next = file->first_sector;
    bool needed = false;
    for (uint32_t i = 0; i < file->sectors; i++) {
        const uint8_t *sector = disk_read(volume->disk, next);
        if (!sector)
            return NUMBERED_LINK_MASK;
        next = get_be16(sector + link_offset);
        needed |= next >> 8 > NUMBERED_LINK_MASK;
    }
    return needed && next == 0 ? LONG_LINK_MASK : NUMBERED_LINK_MASK;
}

bool boot_add_file(struct volume *volume, const struct name *name, struct span data,
                   struct entry *entry, struct error *error)
{
    if (volume_find(volume, ROOT_FOLDER, name, entry, error))
        return FAIL(error, ERROR_EXISTS, "%s: the name is needed for booting; use another",
                    name_spell(name, 1).text);
    if (error->kind != ERROR_NOT_FOUND)
        return false;
    *entry = (struct entry){.name = *name, .folder = ROOT_FOLDER, .date = volume->now};
    return volume_create(volume, entry, data, error);
}
