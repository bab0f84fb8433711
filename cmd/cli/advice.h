// What to do next about an operand that is no file, guessed from the slips that people make.
// An error that has another cause is left as it is.
#pragma once

#include "cmd/cli/command.h"

// `path` was to be an image; `is_target` if files were to be copied into it.
void advise_on_image(const struct call *call, const char *path, bool is_target,
                     struct error *error);
// `path` was to be a host file to read.
void advise_on_input(const char *path, struct error *error);
