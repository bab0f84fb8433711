#include "fs/boot/dos/autorun.h"

#include "core/executable.h"
#include "fs/boot/area.h"
#include "fs/boot/dos/trial.h"

enum { DOS_ADDRESS = 0x0700, ATARI_LINE_END = 0x9B, FLEX_LINE_END = 0x0D };

// They are tried in this order.
static const struct means {
    const char *filesystems;
    const char *stem, *extension; // the file that the DOS looks for
    uint8_t line_end;             // 0 if that is the program itself; else it names the program
} all_means[] = {
    {"sparta", "STARTUP", "BAT", ATARI_LINE_END},
    {CHAIN_FILESYSTEMS " sparta dos3 dos4 dosxe", "AUTORUN", "SYS", 0},
    {CHAIN_FILESYSTEMS, "AUTORUN", "AR0", 0},              // MyDOS from 4.51
    {CHAIN_FILESYSTEMS, "STARTUP", "EXC", ATARI_LINE_END}, // OS/A+
    {CHAIN_FILESYSTEMS " sparta", "AUTOEXEC", "BAT", ATARI_LINE_END},
    {"litedos", "AUTORUN", "AU0", 0},
    {"dos1", "AUTO", "SYS", 0},
    {"flex miniflex", "STARTUP", "TXT", FLEX_LINE_END},
};

static bool add_by(struct volume *volume, const struct means *means, const struct name *name,
                   struct span program, struct error *error)
{
    const struct name sought = name_of(means->stem, means->extension);
    struct entry entry;
    if (!means->line_end)
        return boot_add_file(volume, &sought, program, &entry, error);
    struct buffer line = {0};
    buffer_add_text(&line, name_spell(name, 1).text);
    buffer_add_byte(&line, means->line_end);
    const bool ok = buffer_check(&line, error) &&
                    boot_add_file(volume, name, program, &entry, error) &&
                    boot_add_file(volume, &sought, buffer_span(&line), &entry, error);
    buffer_free(&line);
    return ok;
}

// On a copy, since a file that is removed again leaves traces.
static bool try_means(const struct volume *volume, const struct means *means,
                      const struct name *name, struct trial *trial, struct error *error)
{
    struct medium copy = {.kind = MEDIUM_DISK, .disk = *volume->disk};
    struct volume scratch = {0};
    copy.disk.store = (struct buffer){0};
    buffer_add(&copy.disk.store, volume->disk->store.data, volume->disk->store.size);
    const bool ok = buffer_check(&copy.disk.store, error) &&
                    volume_mount(&scratch, &copy, volume->fs, error) &&
                    add_by(&scratch, means, name, trial_program(), error) &&
                    trial_boot(&copy.disk, true, trial, error);
    volume_unmount(&scratch);
    buffer_free(&copy.disk.store);
    notes_free(&copy.notes);
    return ok;
}

static bool check_program(const struct volume *volume, const struct boot_plan *plan,
                          const char *dos_name, uint16_t memlo, struct error *error)
{
    struct executable program = {0};
    const bool parsed = volume->fs->family == FAMILY_FLEX
                            ? executable_parse_flex(plan->program, &program, error)
                            : executable_parse(plan->program, &program, error);
    const bool ok =
        parsed && (memlo <= DOS_ADDRESS ||
                   executable_avoids(&program, DOS_ADDRESS, memlo - 1, dos_name, error));
    if (ok && !executable_starts_itself(&program))
        notes_add(&volume->medium->notes, "%s has no start address, so %s may only load it",
                  name_spell(&plan->program_name, 1).text, dos_name);
    executable_free(&program);
    return ok || FAIL_IN(error, "%s", name_spell(&plan->program_name, 1).text);
}

bool autorun_add(struct volume *volume, const struct boot_plan *plan, const char *dos_name,
                 bool try_out, struct error *error)
{
    for (const struct means *means = all_means; means < all_means + COUNT_OF(all_means); means++) {
        struct trial trial = {0};
        if (!volume_is_one_of(volume, means->filesystems))
            continue;
        if (try_out && !try_means(volume, means, &plan->program_name, &trial, error))
            return false;
        if (!try_out || trial.program_started)
            return check_program(volume, plan, dos_name, trial.memlo, error) &&
                   add_by(volume, means, &plan->program_name, plan->program, error);
    }
    return FAIL(error, ERROR_REFUSED,
                "%s has no known way to start a program at power-up; add it as a plain file, or "
                "choose another DOS",
                dos_name);
}
