#include "fs/check/undelete.h"

#include "core/limits.h"

static bool name_is_vacant(const struct volume *volume, const struct entry *entry,
                           struct error *error)
{
    struct entry namesake;
    if (volume_find(volume, entry->folder, &entry->name, &namesake, error))
        return FAIL(error, ERROR_EXISTS, "%s already exists; --as gives it another name",
                    name_spell(&entry->name, 1).text);
    return error->kind == ERROR_NOT_FOUND;
}

static bool claim_back(struct walk *walk, const struct entry *entry, struct error *error)
{
    if (!trial_begin(walk, CLAIM_FREE, error))
        return false;
    walk->operations->entry(walk->volume, entry, walk);
    if (!findings_check(&walk->findings, error))
        return false;
    const struct finding *fault = findings_first(&walk->findings, FAULT_LAST);
    if (!fault && trial_length(walk))
        return true;
    trial_undo(walk, 0);
    if (!fault)
        return FAIL(error, ERROR_REFUSED, "can't be undeleted: its entry leads to no sector");
    return FAIL(error, ERROR_REFUSED, "can't be undeleted: its sectors have been reused (%s)",
                finding_text(&walk->findings, fault));
}

bool undelete_entry(struct volume *volume, struct walk *walk, const struct entry *entry,
                    struct error *error)
{
    if (!walk->operations->revive)
        return FAIL(error, ERROR_REFUSED, "%s keeps no deleted files", volume->fs->description);
    if (entry->state == ENTRY_OPEN)
        return FAIL(error, ERROR_REFUSED,
                    "was left open, not deleted; `atr fsck --repair` saves it");
    if (entry->unmeasured)
        return FAIL(error, ERROR_LIMIT,
                    "the deleted files before it claim more sectors than the limit of %d",
                    LIMIT_DELETED_SECTORS);
    if (!claim_back(walk, entry, error))
        return false;
    const bool vacant = name_is_vacant(volume, entry, error);
    for (uint32_t i = 0; vacant && i < trial_length(walk); i++)
        walk->sectors[walk->trail[i]].is_free = false;
    trial_undo(walk, 0);
    if (!vacant)
        return false;

    uint8_t map[LIMIT_SECTORS / 8 + 1] = {0};
    for (uint32_t sector = 1; sector <= walk->last_sector; sector++)
        put_bit(map, sector, walk->sectors[sector].is_free);
    walk->operations->set_free(volume, map);
    walk->operations->revive(volume, entry);
    return true;
}
