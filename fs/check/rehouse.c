#include "fs/check/rehouse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/limits.h"
#include "core/name_set.h"
#include "fs/check/squatter.h"

bool rehouse_begin(struct rehousing *rehousing, struct volume *volume, const struct walk *walk,
                   struct error *error)
{
    // A table may describe more sectors than its image has.
    const size_t size = LIMIT_SECTORS / 8 + 1;
    *rehousing = (struct rehousing){
        .volume = volume,
        .map_size = size,
        .pool = calloc(size, 1),
        .offer = calloc(size, 1),
        .has_squatter = squatter_sector(walk) != 0,
    };
    if (!rehousing->pool || !rehousing->offer)
        return FAIL_MEMORY(error);
    for (uint32_t sector = 1; sector <= walk->last_sector; sector++)
        put_bit(rehousing->pool, sector, walk->sectors[sector].is_free);
    return true;
}

void rehouse_release(struct rehousing *rehousing, uint32_t sector)
{
    put_bit(rehousing->pool, sector, true);
}

void rehouse_offer(struct rehousing *rehousing, uint32_t sector)
{
    put_bit(rehousing->offer, sector, true);
}

bool rehouse_settle(struct rehousing *rehousing, struct error *error)
{
    struct walk walk;
    const bool done = survey(&walk, rehousing->volume, error);
    for (uint32_t sector = 1; done && sector <= walk.last_sector; sector++)
        if (walk.sectors[sector].owner > OWNER_RESERVE)
            put_bit(rehousing->pool, sector, false);
    if (done)
        walk.operations->set_free(rehousing->volume, rehousing->pool);
    survey_free(&walk);
    return done;
}

bool rehouse_create(struct rehousing *rehousing, struct entry *entry, struct span data,
                    struct error *error)
{
    struct volume *volume = rehousing->volume;
    if (!make_name_unique(volume, entry->folder, &entry->name, error))
        return false;
    if (rehousing->pool_is_open)
        return volume_create(volume, entry, data, error);
    volume->fs->walk->set_free(volume, rehousing->offer);
    memset(rehousing->offer, 0, rehousing->map_size);
    if (volume_create(volume, entry, data, error))
        return true;
    if (error->kind != ERROR_DISK_FULL || rehousing->has_squatter)
        return false;
    // From here on a file may take what was meant for a later one, so no more offers are made.
    rehousing->pool_is_open = true;
    return rehouse_settle(rehousing, error) && volume_create(volume, entry, data, error);
}

void rehouse_end(struct rehousing *rehousing)
{
    free(rehousing->pool);
    free(rehousing->offer);
    *rehousing = (struct rehousing){0};
}

static struct name numbered(struct name name, unsigned number)
{
    char digits[sizeof "4294967295"];
    const size_t count = (size_t)snprintf(digits, sizeof digits, "%u", number);
    const size_t kept = SMALLER(name_stem_length(&name), NAME_DISK_STEM - count);
    memcpy(name.stem + kept, digits, count);
    return name;
}

bool make_name_unique(const struct volume *volume, uint32_t folder, struct name *name,
                      struct error *error)
{
    struct entries entries = {0};
    struct name_set taken = {0};
    bool going = volume_list(volume, folder, LIST_LIVE, &entries, error);
    for (size_t i = 0; going && i < entries.count; i++) {
        uint32_t *uses = name_set_at(&taken, folder, &entries.items[i].name);
        going = uses ? (*uses = 1) : FAIL_MEMORY(error);
    }
    const struct name wish = *name;
    for (unsigned number = 2; going; number++) {
        const uint32_t *uses = name_set_at(&taken, folder, name);
        going = uses || FAIL_MEMORY(error);
        if (!uses || !*uses)
            break;
        *name = numbered(wish, number);
    }
    name_set_free(&taken);
    entries_free(&entries);
    return going;
}
