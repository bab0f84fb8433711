#include "fs/check/snapshot.h"

#include <string.h>

static size_t absent_size(const struct disk *disk)
{
    return disk->absent ? disk->geometry.sector_count / 8 + 1 : 0;
}

bool snapshot_take(struct snapshot *snapshot, const struct disk *disk, struct error *error)
{
    snapshot->file_size = disk->file_size;
    snapshot->changed = disk->changed;
    snapshot->bytes.size = 0;
    buffer_add(&snapshot->bytes, disk->store.data, disk->store.size);
    buffer_add(&snapshot->bytes, disk->absent, absent_size(disk));
    return buffer_check(&snapshot->bytes, error);
}

void snapshot_restore(const struct snapshot *snapshot, struct disk *disk)
{
    disk->file_size = snapshot->file_size;
    disk->changed = snapshot->changed;
    if (disk->store.size)
        memcpy(disk->store.data, snapshot->bytes.data, disk->store.size);
    if (disk->absent)
        memcpy(disk->absent, snapshot->bytes.data + disk->store.size, absent_size(disk));
}

void snapshot_free(struct snapshot *snapshot)
{
    buffer_free(&snapshot->bytes);
}
