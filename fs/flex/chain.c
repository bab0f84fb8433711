#include <stdio.h>

#include "fs/flex/engine.h"

struct address_text flex_spell(const struct flex *flex, uint32_t sector)
{
    const struct flex_address at = flex_address_of(flex->shape, sector);
    struct address_text spelled;
    snprintf(spelled.text, sizeof spelled.text, "%u (%u/%u)", sector, at.track, at.sector);
    return spelled;
}

static enum chain_end obstacle_at(const struct flex *flex, uint32_t sector)
{
    if (!sector)
        return CHAIN_OFF_DISK;
    if (!disk_read(flex->disk, sector))
        return CHAIN_ABSENT;
    return flex->visits[sector] == flex->walk_number ? CHAIN_LOOPS : CHAIN_WHOLE;
}

struct chain flex_follow(struct flex *flex, const uint8_t *link)
{
    struct chain chain = {0};
    flex->walk_number++;
    while (get_be16(link)) {
        const uint32_t sector = flex_get_link(flex->shape, link);
        chain.end = obstacle_at(flex, sector);
        if (chain.end != CHAIN_WHOLE) {
            chain.stop = (struct flex_address){link[0], link[1]};
            break;
        }
        flex->visits[sector] = flex->walk_number;
        if (!chain.length++)
            chain.first = sector;
        chain.last = sector;
        link = disk_read(flex->disk, sector) + DATA_LINK;
    }
    return chain;
}

uint32_t flex_next(const struct flex *flex, uint32_t sector)
{
    const uint8_t *bytes = disk_read(flex->disk, sector);
    return bytes ? flex_get_link(flex->shape, bytes + DATA_LINK) : 0;
}

void flex_set_next(struct flex *flex, uint32_t sector, uint32_t next)
{
    flex_put_link(flex->shape, disk_edit(flex->disk, sector) + DATA_LINK, next);
}

bool flex_check_end(const struct flex *flex, const struct chain *chain, struct error *error)
{
    const unsigned track = chain->stop.track, sector = chain->stop.sector;
    if (chain->end == CHAIN_WHOLE)
        return true;
    if (chain->end == CHAIN_ABSENT)
        return FAIL(error, ERROR_DAMAGE, "sector %s is missing from the image",
                    flex_spell(flex, flex_sector_number(flex->shape, track, sector)).text);
    if (!chain->length)
        return FAIL(error, ERROR_DAMAGE, "it starts at %u/%u, which is off the disk", track,
                    sector);
    return FAIL(error, ERROR_DAMAGE, "sector %s links %s %u/%u", flex_spell(flex, chain->last).text,
                chain->end == CHAIN_LOOPS ? "back to" : "off the disk, to", track, sector);
}

void flex_put_extent(const struct flex *flex, uint8_t *extent, const struct chain *chain)
{
    flex_put_link(flex->shape, extent + EXTENT_FIRST, chain->first);
    flex_put_link(flex->shape, extent + EXTENT_LAST, chain->last);
    put_be16(extent + EXTENT_COUNT, chain->length);
}

bool flex_extent_matches(const struct flex *flex, const uint8_t *extent, const struct chain *chain)
{
    return get_be16(extent + EXTENT_COUNT) == chain->length &&
           (!chain->length || flex_get_link(flex->shape, extent + EXTENT_LAST) == chain->last);
}
