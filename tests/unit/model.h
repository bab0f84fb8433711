// A plain in-memory model of the files on a volume, and seeded random changes made to both.
// Any disagreement fails the test that is running.
#pragma once

#include "fs/volume.h"

enum { MODEL_CAPACITY = 200, MODEL_TOP = -1 };
enum { MODEL_TIDE = 500 }; // steps of mostly adding, then as many of mostly removing

struct model_item {
    bool exists, is_folder, locked;
    int parent; // index of its folder's item, or MODEL_TOP
    struct name name;
    struct span data;
    struct entry entry; // as the volume gave it, kept for its handles
};

struct model {
    const struct filesystem *fs;
    uint64_t first_seed, seed;
    unsigned step;
    struct medium medium;
    struct volume volume;
    uint32_t largest_file;
    struct model_item items[MODEL_CAPACITY];
    unsigned full_refusals, undeleted;
};

// Whether it is a disk that can be made and written.
bool model_can_use(const struct filesystem *fs);
// Formats a disk. Its files will have up to `largest_file` bytes, though most are far smaller.
void model_start(struct model *model, const struct filesystem *fs, struct geometry geometry,
                 uint32_t largest_file, uint64_t seed);
void model_free(struct model *model);

// Writes, removes, renames, locks or undeletes something, makes a folder, or mounts afresh.
void model_change(struct model *model);
void model_remove_all(struct model *model);
// Compares every name, lock and byte.
void model_compare(struct model *model);
// Fails if fsck finds a fault.
void model_check(struct model *model);

// Fails with the file system, size, seed and step, which is what it takes to find the case again.
_Noreturn void model_fail(const struct model *model, const char *what, const char *detail);
