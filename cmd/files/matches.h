// Finding the files that a change is to work on.
#pragma once

#include "cmd/cli/opened.h"
#include "fs/tree.h"

// tree_of_matches() for live files, except that it refuses a pattern such as
// *OLD.BAS, which in DOS matches far more than a shell's user expects.
bool matches_to_change(const struct volume *volume, const char *pattern, bool recursive,
                       struct tree *tree, struct error *error);
