// Carries out a boot plan by whichever means it names.
#include "fs/boot/boot.h"

#include <string.h>

#include "fs/boot/loader/loader.h"
#include "fs/tape/program.h"

static bool wants_dos(const struct boot_plan *plan)
{
    return plan->builtin_dos || plan->master || plan->loose_dos.data;
}

const struct filesystem *boot_filesystem(const struct boot_plan *plan, struct geometry geometry)
{
    (void)geometry;
    return plan->master ? plan->master->fs : NULL;
}

bool boot_begin(struct volume *volume, const struct boot_plan *plan, struct error *error)
{
    if (wants_dos(plan))
        return FAIL(error, ERROR_USAGE, "no DOS can be installed");
    if (plan->program.data && volume->fs->kind == MEDIUM_TAPE)
        return tape_add_program(volume, plan->program, plan->loader_address, error);
    if (plan->program.data || plan->menu)
        return loader_begin(volume, plan, error);
    return true;
}

bool boot_finish(struct volume *volume, const struct boot_plan *plan, struct error *error)
{
    if (plan->sectors.data) {
        struct boot_area area = boot_area_read(volume);
        memcpy(area.bytes, plan->sectors.data, SMALLER(plan->sectors.size, sizeof area.bytes));
        boot_area_write(volume, &area);
    }
    return !plan->menu || loader_check_menu(volume, error);
}
