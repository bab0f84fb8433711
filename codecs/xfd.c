// XFD: the sectors in order, with no header, so that only the length gives the shape.
#include "codecs/container.h"
#include "codecs/flat.h"
#include "core/limits.h"

enum { FEWEST_SECTORS = 32, HIGHEST_LOAD_PAGE = 0xBF };

// A dump of any other length is believed only if it starts as a boot sector does.
static bool starts_like_boot_sector(struct span file)
{
    const uint8_t flag = file.data[0], count = file.data[1];
    const uint16_t load = get_le16(file.data + 2);
    return (!flag || (flag >= 'A' && flag <= 'Z' && file.data[6] == 0x4C)) && count &&
           (size_t)count * DISK_BOOT_SECTOR_SIZE <= file.size && load >= 0x80 &&
           load >> 8 <= HIGHEST_LOAD_PAGE;
}

static struct geometry geometry_of(struct span file)
{
    const struct geometry standard = flat_standard_geometry(file.size);
    const struct geometry plain = flat_geometry(file.size, 128, false);
    const bool is_plausible = file.size % 128 == 0 && plain.sector_count >= FEWEST_SECTORS &&
                              plain.sector_count <= LIMIT_SECTORS && starts_like_boot_sector(file);
    return !standard.sector_count && is_plausible ? plain : standard;
}

static int probe(struct span file)
{
    return geometry_of(file).sector_count ? CONFIDENCE_SIZE : CONFIDENCE_NONE;
}

static bool decode(struct buffer *file, struct medium *medium, struct error *error)
{
    const struct geometry geometry = geometry_of(buffer_span(file));
    return flat_adopt(&medium->disk, geometry, file, 0,
                      flat_has_short_boot(file->size, geometry.sector_size), error);
}

static bool encode(const struct medium *medium, struct buffer *out, struct error *error)
{
    const struct geometry geometry = medium->disk.geometry;
    flat_add_sectors(&medium->disk, out);
    return buffer_check(out, error) &&
           (geometry_equal(geometry_of(buffer_span(out)), geometry) ||
            FAIL(error, ERROR_REFUSED,
                 "with no header, %u sectors of %u bytes could not be read back; write an .atr",
                 geometry.sector_count, geometry.sector_size));
}

const struct container xfd_container = {
    .name = "xfd",
    .extensions = "xfd",
    .kind = MEDIUM_DISK,
    .family = FAMILY_ATARI,
    .probe = probe,
    .decode = decode,
    .encode = encode,
};
