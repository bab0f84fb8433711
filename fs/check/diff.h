// How two media differ: by file, whatever their file systems, and by sector or record.
#pragma once

#include "fs/check/map.h"

enum difference_kind {
    DIFFERENCE_ONLY_FIRST,
    DIFFERENCE_ONLY_SECOND,
    DIFFERENCE_TYPE, // a file on one and a folder on the other
    DIFFERENCE_CONTENTS,
    DIFFERENCE_LOCK,
};

struct file_difference {
    enum difference_kind kind;
    const char *path;
    const struct entry *entries[2]; // NULL on the side that lacks it
    size_t sizes[2], offset;        // for contents: as read, and of the first byte that differs
};

// Starts as {0}.
struct file_differences {
    struct file_difference *items; // in the order of their paths
    size_t count, capacity;
    struct tree trees[2];
};

// Damage is a note on the medium; what can be read is compared.
bool diff_files(const struct volume *const volumes[2], struct file_differences *differences,
                struct error *error);
void file_differences_free(struct file_differences *differences);

// Finds the first run of differing sectors after `runs[0].last`, which starts as 0, among those
// that both disks have a number for. A run has one use on each side. False if there is none.
bool diff_next_sectors(const struct disk_map maps[2], struct sector_run runs[2]);

// Counts each tape's records, and gives the number of the first that differs, or 0.
size_t diff_records(const struct tape *const tapes[2], size_t counts[2]);
