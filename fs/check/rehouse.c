#include "fs/check/rehouse.h"

#include <stdlib.h>
#include <string.h>

#include "core/limits.h"
#include "fs/check/squatter.h"

enum {
    MAP_SIZE = LIMIT_SECTORS / 8 + 1, // a table may describe more sectors than its image has
    OFFER_BUDGET = 1 << 24,           // in sectors: each offer writes the whole table
};

bool rehouse_begin(struct rehousing *rehousing, struct volume *volume, const struct walk *walk,
                   struct error *error)
{
    *rehousing = (struct rehousing){
        .volume = volume,
        .names = {.volume = volume},
        .offers_left = OFFER_BUDGET / (walk->last_sector + 1),
        .pool = calloc(MAP_SIZE, 1),
        .offer = calloc(MAP_SIZE, 1),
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

static bool create_in_offer(struct rehousing *rehousing, struct entry *entry, struct span data,
                            struct error *error)
{
    struct volume *volume = rehousing->volume;
    if (!rehousing->offers_left)
        return FAIL(error, ERROR_DISK_FULL, "too many files to put back where they were");
    rehousing->offers_left--;
    volume->fs->walk->set_free(volume, rehousing->offer);
    memset(rehousing->offer, 0, MAP_SIZE);
    return volume_create(volume, entry, data, error);
}

bool rehouse_create(struct rehousing *rehousing, struct entry *entry, struct span data,
                    struct error *error)
{
    struct volume *volume = rehousing->volume;
    if (!taken_names_add(&rehousing->names, entry->folder, &entry->name, error))
        return false;
    if (rehousing->pool_is_open)
        return volume_create(volume, entry, data, error);
    if (create_in_offer(rehousing, entry, data, error))
        return true;
    if (error->kind != ERROR_DISK_FULL || rehousing->has_squatter)
        return false;
    // From here on a file may take what was meant for a later one, so no more offers are made.
    rehousing->pool_is_open = true;
    return rehouse_settle(rehousing, error) && volume_create(volume, entry, data, error);
}

void rehouse_end(struct rehousing *rehousing)
{
    taken_names_free(&rehousing->names);
    free(rehousing->pool);
    free(rehousing->offer);
    *rehousing = (struct rehousing){0};
}
