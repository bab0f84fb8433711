// Putting a DOS on a disk: ours, that of a master disk, or a loose DOS.SYS.
#pragma once

#include "fs/boot/boot.h"
#include "fs/boot/pointer.h"

// From the boot sectors of any DOS that kinds.c knows to its system file.
extern const struct boot_pointer dos_pointer;

// NULL if the plan holds no DOS, which dos_install() then explains.
const struct filesystem *dos_filesystem(const struct boot_plan *plan, struct geometry geometry);
// Writes the boot sectors, the system files and the plan's program to a fresh volume.
bool dos_install(struct volume *volume, const struct boot_plan *plan, struct error *error);
// Once the user's files are there too: notes what a loose DOS.SYS still lacks.
bool dos_check_inputs(const struct volume *volume, const struct boot_plan *plan,
                      struct error *error);
// As a pointer's `carry`, for boot code of no known kind.
bool dos_carry_unknown(const struct volume *from, struct volume *to, struct error *error);
