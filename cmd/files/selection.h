// Which files a command works on: those that its patterns match, less those that it leaves out.
#pragma once

#include "cmd/cli/opened.h"
#include "fs/tree.h"

#define OPTION_EXCLUDE OPTION_VALUE("exclude", 0, "PATTERN", "leave out the files that match")

// Whether any value given for that option matches the name.
bool option_matches(const struct call *call, const char *option, const struct name *name);
// The length of a path inside an image, less any separators at its end.
size_t length_without_slash(const char *path);
// tree_of_matches() for live files, except that FOLDER/ is the folder itself, and that it refuses a
// pattern such as *OLD.BAS, which in DOS matches far more than a shell's user expects.
bool matches_to_change(const struct volume *volume, const char *pattern, bool recursive,
                       struct tree *tree, struct error *error);
// Whether --exclude matches the node or a folder above it.
bool is_excluded_node(const struct call *call, const struct tree *tree, size_t index);
// Whether a node is left out, by --exclude or because it is a folder and -r was not given. The
// second is reported, and is a failure if the folder was all that matched.
bool passes_over(const struct call *call, const struct opened *opened, const struct tree *tree,
                 size_t index, bool recursive, enum exit_status *status);
