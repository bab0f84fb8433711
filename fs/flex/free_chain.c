// Free space, kept as the original system keeps it: sectors come off the head of one chain, and a
// deleted file goes on its tail with nothing else changed.

#include <stdlib.h>

#include "fs/flex/engine.h"

const uint8_t *flex_free_extent(const struct flex *flex)
{
    return disk_read(flex->disk, FLEX_SYSTEM_RECORD) + flex->variant->free_chain;
}

void flex_store_free_chain(struct flex *flex)
{
    uint8_t *record = disk_edit(flex->disk, FLEX_SYSTEM_RECORD);
    flex_put_extent(flex, record + flex->variant->free_chain, &flex->free);
}

// A sector that is claimed twice already has had all that follow it claimed twice too.
static void claim_chain(const struct flex *flex, uint8_t *claims, uint32_t sector)
{
    for (; disk_read(flex->disk, sector) && claims[sector] < 2; sector = flex_next(flex, sector))
        claims[sector]++;
}

static void claim_all(const struct flex *flex, uint8_t *claims)
{
    for (uint32_t i = 0; i < flex->directory_chain.length; i++)
        claims[flex->directory[i]] = 1;
    const uint32_t used = flex_used_slots(flex);
    for (uint32_t slot = 0; slot < used; slot++) {
        const uint8_t *stored = flex_slot(flex, slot);
        if (!(stored[0] & MARK_DELETED_BIT))
            claim_chain(flex, claims, flex_get_link(flex->shape, stored + ENTRY_EXTENT));
    }
    for (uint32_t sector = 1; sector < flex->variant->directory; sector++)
        claims[sector] = 2;
}

static bool check_free_chain(const struct flex *flex, const uint8_t *claims, struct error *error)
{
    if (!flex_check_end(flex, &flex->free, error))
        return FAIL_IN(error, "the free chain is damaged");
    for (uint32_t sector = flex->free.first; sector; sector = flex_next(flex, sector))
        if (claims[sector])
            return FAIL(error, ERROR_DAMAGE, "sector %s is both free and in use",
                        flex_spell(flex, sector).text);
    return true;
}

bool flex_prepare_change(struct flex *flex, struct error *error)
{
    if (flex->claims)
        return true;
    uint8_t *claims = calloc(flex->shape->sector_count + 1, 1);
    if (!claims)
        return FAIL_MEMORY(error);
    claim_all(flex, claims);
    flex->free = flex_follow(flex, flex_free_extent(flex));
    if (check_free_chain(flex, claims, error)) {
        flex->claims = claims;
        return true;
    }
    free(claims);
    error_append(error, "; run atr fsck --repair first");
    return false;
}

struct chain flex_allocate(struct flex *flex, uint32_t count)
{
    struct chain taken = {.first = flex->free.first, .length = count};
    for (uint32_t i = 0; i < count; i++) {
        taken.last = flex->free.first;
        flex->free.first = flex_next(flex, taken.last);
    }
    flex_set_next(flex, taken.last, 0);
    flex->free.length -= count;
    if (!flex->free.length)
        flex->free.last = 0;
    flex_store_free_chain(flex);
    return taken;
}

void flex_release(struct flex *flex, const struct chain *chain)
{
    if (!chain->length)
        return;
    if (flex->free.length)
        flex_set_next(flex, flex->free.last, chain->first);
    else
        flex->free.first = chain->first;
    flex->free.last = chain->last;
    flex->free.length += chain->length;
    flex_store_free_chain(flex);
}
