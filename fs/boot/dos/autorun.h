// Having a DOS start a program at power-up, by that DOS's own means.
#pragma once

#include "fs/boot/boot.h"

// Adds the plan's program to a volume that has its DOS. With `try_out`, the means and the memory
// that the DOS keeps are found by booting it; without, the usual means is taken on trust.
bool autorun_add(struct volume *volume, const struct boot_plan *plan, const char *dos_name,
                 bool try_out, struct error *error);
