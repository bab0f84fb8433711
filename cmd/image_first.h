// The forms of the older tool of the same name, which puts the image first: `atr IMAGE put FILE`.
// Each is rewritten as one of our commands. atr-migrating(7) lists them.
#pragma once

#include "cmd/cli/command.h"

// Whether the words, of which the first is no command, look like one of those forms.
bool image_first_applies(int count, char *const *words);
enum exit_status image_first_run(int count, char *const *words);
