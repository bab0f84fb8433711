// Entries with their paths: everything below a folder, or everything that a pattern matches.
#pragma once

#include "fs/volume.h"

#define PATH_SEPARATORS "/>"

enum { NO_PARENT = -1 };

struct tree_node {
    struct entry entry;
    int32_t parent;       // index of the folder's node
    uint32_t depth;       // 0 in the top folder
    uint32_t path_offset; // in the tree's `paths`
};

// A folder comes before its contents, which follow it directly. Starts as {0}.
struct tree {
    struct tree_node *nodes;
    size_t count, capacity;
    struct buffer paths;
};

// From the top folder, with / between the spelled names.
static inline const char *tree_path(const struct tree *tree, size_t index)
{
    return (const char *)tree->paths.data + tree->nodes[index].path_offset;
}

// Both of these add to `tree`. A folder that can't be listed, contains itself or lies past a limit
// makes them fail with the first such error, but only after they have added all the rest. Live
// folders are always added under LIST_GONE, to carry the gone entries in them.

// Everything on the volume.
bool tree_of_volume(const struct volume *volume, enum listing which, struct tree *tree,
                    struct error *error);
// What `pattern` matches, as nodes without a parent; the empty pattern matches all of the top
// folder, and FOLDER/ all of that one. With `recursive`, each folder's contents follow it. No match
// is ERROR_NOT_FOUND.
bool tree_of_matches(const struct volume *volume, const char *pattern, enum listing which,
                     bool recursive, struct tree *tree, struct error *error);
// Puts matches of several patterns in the order of the medium, outer folders first, and drops
// repeats. `parent` is then no longer valid.
void tree_order_uniquely(struct tree *tree);
void tree_free(struct tree *tree);

// Splits a path into the folder that its leading parts name, and its last part, which may be empty.
bool path_resolve_folder(const struct volume *volume, const char *path, uint32_t *folder,
                         const char **last, struct error *error);
// The live entry that one part of a path names. Its ERROR_NOT_FOUND doesn't say what was sought.
bool path_find(const struct volume *volume, uint32_t folder, const char *text, size_t length,
               struct entry *found, struct error *error);
// Whether the path names one folder, the top one included, and which.
bool path_names_folder(const struct volume *volume, const char *path, uint32_t *folder);
