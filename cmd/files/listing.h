// The forms in which files are listed: names, long, as the Atari does, and JSON.
#pragma once

#include "cmd/cli/json.h"
#include "cmd/cli/opened.h"
#include "fs/tree.h"

// In the form that the options ask for.
bool listing_print(const struct call *call, const struct opened *opened, const struct tree *tree,
                   struct error *error);
void listing_print_choices(const struct call *call, const struct image *archive);
// The whole JSON line of `ls`, which `build` prints too. Fails, after printing, if memory ran out.
bool listing_print_json(const char *image, const struct volume *volume, const struct tree *tree,
                        struct error *error);
