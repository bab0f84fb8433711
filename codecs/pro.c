// PRO: each sector with the drive's status, and then the extra copies. See atr-atx(5).
#include <stdlib.h>

#include "codecs/container.h"
#include "codecs/protected.h"

enum { HEADER_SIZE = 16, AT_SIGNATURE = 2, AT_VERSION = 3, AT_NORMAL_COUNT = 6 };
enum { STATUS_SIZE = 12, SECTOR_SIZE = 128, RECORD_SIZE = STATUS_SIZE + SECTOR_SIZE };
enum { AT_CONTROLLER = 1, AT_EXTRA_COUNT = 5, AT_EXTRA_PLACES = 7 };
enum { STATUS_MASK = SECTOR_LONG | SECTOR_BAD_CRC | SECTOR_NO_DATA | SECTOR_DELETED_MARK };

static int probe(struct span file)
{
    if (file.size < HEADER_SIZE + RECORD_SIZE || file.data[AT_SIGNATURE] != 'P' ||
        (file.data[AT_VERSION] != '2' && file.data[AT_VERSION] != '3'))
        return CONFIDENCE_NONE;
    const bool is_whole = file.size == HEADER_SIZE + (size_t)get_be16(file.data) * RECORD_SIZE;
    return is_whole ? CONFIDENCE_SIGNATURE : CONFIDENCE_SIZE - 1;
}

static size_t record_offset(uint32_t number)
{
    return HEADER_SIZE + (size_t)(number - 1) * RECORD_SIZE;
}

static bool add_record(struct span file, uint32_t sector, uint32_t record, struct copy_list *list,
                       struct error *error)
{
    const size_t at = record_offset(record);
    if (at + RECORD_SIZE > file.size)
        return FAIL(error, ERROR_DAMAGE, "cut short: a record of sector %u is missing", sector);
    const struct sector_copy copy = {.sector = sector,
                                     .status = ~file.data[at + AT_CONTROLLER] & STATUS_MASK,
                                     .weak_from = SECTOR_SIZE,
                                     .offset = at + STATUS_SIZE};
    return copy_list_add(list, copy, error);
}

static bool add_sector(struct span file, uint32_t sector, uint32_t normal_count,
                       struct copy_list *list, struct error *error)
{
    if (!add_record(file, sector, sector, list, error))
        return false;
    const uint8_t *status = file.data + record_offset(sector);
    if (status[AT_EXTRA_COUNT] > STATUS_SIZE - AT_EXTRA_PLACES)
        return FAIL(error, ERROR_DAMAGE, "the record of sector %u is damaged", sector);
    for (size_t i = 0; i < status[AT_EXTRA_COUNT]; i++)
        if (!add_record(file, sector, normal_count + status[AT_EXTRA_PLACES + i], list, error))
            return false;
    return true;
}

static bool decode(struct buffer *file, struct medium *medium, struct error *error)
{
    const uint32_t records = get_be16(file->data);
    uint32_t normal_count = get_be16(file->data + AT_NORMAL_COUNT);
    if (file->data[AT_VERSION] == '2')
        normal_count = records >= GEOMETRY_ED.sector_count
                           ? GEOMETRY_ED.sector_count
                           : SMALLER(records, GEOMETRY_SD.sector_count);
    const struct geometry geometry = {.sector_count = normal_count, .sector_size = SECTOR_SIZE};
    struct copy_list list = {0};
    bool done = true;
    for (uint32_t sector = 1; sector <= normal_count && done; sector++)
        done = add_sector(buffer_span(file), sector, normal_count, &list, error);
    done = done && protected_disk_create(medium, geometry, buffer_span(file), &list, error);
    free(list.items);
    return done;
}

const struct container pro_container = {
    .name = "pro",
    .extensions = "pro",
    .kind = MEDIUM_DISK,
    .family = FAMILY_ATARI,
    .probe = probe,
    .decode = decode,
};
