// atr fsck
#include <string.h>

#include "cmd/cli/json.h"
#include "cmd/cli/opened.h"
#include "fs/check/check.h"

// What is said about one image. It outlives the image, so that nothing is called mended before it
// has been saved.
struct verdict {
    struct buffer image;
    const struct filesystem *fs;
    struct findings found, mends, left;
};

static bool has_sound_header(const struct image *image, struct error *fault)
{
    return !image->container->check || image->container->check(&image->medium, fault);
}

static bool examine(struct opened *opened, struct findings *findings, struct error *error)
{
    struct error fault;
    if (opened->volume.fs && !check_volume(&opened->volume, findings, error))
        return false;
    if (!has_sound_header(&opened->image, &fault))
        findings_add(findings, FAULT_HEADER, "", 0, "%s", fault.text);
    return findings_check(findings, error);
}

static bool is_told(const struct findings *findings, const char *note)
{
    for (size_t i = 0; i < findings->count; i++)
        if (strstr(note, finding_text(findings, &findings->items[i])))
            return true;
    return false;
}

static bool find_faults(struct opened *opened, struct verdict *verdict, struct error *error)
{
    struct notes *notes = &opened->image.medium.notes;
    verdict->fs = opened->volume.fs;
    buffer_add_text(&verdict->image, opened->image.name);
    if (!buffer_check(&verdict->image, error) || !examine(opened, &verdict->found, error))
        return false;
    if (!verdict->fs && !verdict->found.count)
        return FAIL(error, ERROR_UNKNOWN_FORMAT,
                    "no file system found; `atr info` and `atr sector` show what is on it");
    for (size_t i = 0; i < notes->count; i++)
        if (!is_told(&verdict->found, notes->lines[i]))
            findings_add(&verdict->found, FAULT_NONE, "", 0, "%s", notes->lines[i]);
    notes_free(notes);
    return findings_check(&verdict->found, error);
}

static bool repair_files(struct opened *opened, struct verdict *verdict, struct error *error)
{
    return !opened->volume.fs || check_repair(&opened->volume, &verdict->mends, error);
}

// No container that can be written keeps a sector absent, so a saved disk has zeros there.
static void fill_gaps(struct disk *disk)
{
    for (uint32_t sector = 1; disk->changed && sector <= disk->geometry.sector_count; sector++)
        if (!disk_read(disk, sector))
            disk_edit(disk, sector);
}

// The files come before the header, while it is still known which sectors the image lacks.
static bool repair(struct opened *opened, struct verdict *verdict, struct error *error)
{
    struct image *image = &opened->image;
    const bool had_gaps = image->medium.disk.absent != NULL;
    if (!repair_files(opened, verdict, error))
        return false;
    if (!has_sound_header(image, error) && !image->container->mend(&image->medium, error))
        return false;
    fill_gaps(&image->medium.disk);
    if (had_gaps && !repair_files(opened, verdict, error))
        return false;
    for (size_t i = 0; i < verdict->found.count; i++)
        if (verdict->found.items[i].kind == FAULT_HEADER)
            findings_add(&verdict->mends, FAULT_NONE, "", 0,
                         "made the header and the length of the file agree");
    return findings_check(&verdict->mends, error) && examine(opened, &verdict->left, error);
}

static void print_lines(const char *image, const char *label, const struct findings *findings,
                        bool oddities)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *item = &findings->items[i];
        const char *path = finding_path(findings, item);
        if ((item->kind == FAULT_NONE) != oddities)
            continue;
        put_safely(stdout, image);
        printf(": %s%s%s", label, path, *path ? ": " : "");
        put_safely(stdout, finding_text(findings, item));
        putchar('\n');
    }
}

static void print_text(const struct call *call, const struct verdict *verdict)
{
    const char *image = (const char *)verdict->image.data;
    const bool dry = option_given(call, "dry-run");
    const size_t found = findings_fault_count(&verdict->found);
    const size_t left = findings_fault_count(&verdict->left);
    print_lines(image, "", &verdict->found, false);
    if (!option_given(call, "quiet"))
        print_lines(image, "harmless: ", &verdict->found, true);
    print_lines(image, dry ? "would mend: " : "mended: ", &verdict->mends, true);
    print_lines(image, "not mended: ", &verdict->left, false);
    if (option_given(call, "quiet"))
        return;
    put_safely(stdout, image);
    if (!found)
        puts(": no faults");
    else if (option_given(call, "repair"))
        printf(": %zu fault%s found, %zu %s\n", found, plural(found), left,
               dry ? "would be left" : "left");
    else if (verdict->fs && verdict->fs->kind == MEDIUM_TAPE)
        printf(": %zu fault%s; give `atr wav2cas` this file and another take\n", found,
               plural(found));
    else
        printf(": %zu fault%s; try `atr fsck --repair`\n", found, plural(found));
}

static void print_array(struct json *json, const char *key, const struct findings *findings,
                        bool oddities)
{
    json_begin_array(json, key);
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *item = &findings->items[i];
        const char *path = finding_path(findings, item);
        if ((item->kind == FAULT_NONE) != oddities)
            continue;
        json_begin_object(json, NULL);
        if (!oddities)
            json_string(json, "kind", fault_name(item->kind));
        json_string(json, "path", *path ? path : NULL);
        if (item->sector)
            json_integer(json, "sector", item->sector);
        else
            json_null(json, "sector");
        json_string(json, "text", finding_text(findings, item));
        json_end_object(json);
    }
    json_end_array(json);
}

static void print_json(const struct call *call, const struct verdict *verdict)
{
    struct json json = {0};
    json_begin_object(&json, NULL);
    json_string(&json, "image", (const char *)verdict->image.data);
    json_string(&json, "fs", verdict->fs ? verdict->fs->name : NULL);
    print_array(&json, "faults", &verdict->found, false);
    print_array(&json, "oddities", &verdict->found, true);
    if (option_given(call, "repair")) {
        print_array(&json, "repairs", &verdict->mends, true);
        print_array(&json, "remaining", &verdict->left, false);
    }
    json_end_object(&json);
}

static void verdict_free(struct verdict *verdict)
{
    buffer_free(&verdict->image);
    findings_free(&verdict->found);
    findings_free(&verdict->mends);
    findings_free(&verdict->left);
}

static enum exit_status judge(const struct call *call, const char *spec, bool repairs,
                              struct verdict *verdict)
{
    const unsigned flags = OPEN_WHOLE | OPEN_ANY_MEDIUM | OPEN_DESPITE_DAMAGE;
    struct opened opened;
    struct error error;
    const enum exit_status status =
        opened_begin(&opened, call, spec, repairs ? flags | OPEN_TO_CHANGE : flags);
    if (status != EXIT_DONE)
        return status;
    const bool done =
        find_faults(&opened, verdict, &error) && (!repairs || repair(&opened, verdict, &error));
    if (!findings_fault_count(&verdict->left))
        notes_free(&opened.image.medium.notes);
    return opened_end(&opened, call, done ? EXIT_DONE : opened_fail(&opened, &error));
}

// An image is opened for writing only if it needs repair, so a sound one may be read-only.
static enum exit_status check_image(const struct call *call, const char *spec)
{
    const bool repairs = option_given(call, "repair"), is_filter = is_standard_stream(spec);
    if (repairs && is_filter)
        return report_usage(call, "--repair needs a file, not standard input");
    struct verdict verdict = {0};
    enum exit_status status = judge(call, spec, false, &verdict);
    if (status == EXIT_DONE && repairs && findings_fault_count(&verdict.found)) {
        verdict_free(&verdict);
        status = judge(call, spec, true, &verdict);
    }
    if (status == EXIT_DONE) {
        (option_given(call, "json") ? print_json : print_text)(call, &verdict);
        status = findings_fault_count(repairs ? &verdict.left : &verdict.found) ? EXIT_NO : status;
    }
    verdict_free(&verdict);
    return status;
}

static enum exit_status run(const struct call *call)
{
    enum exit_status worst = EXIT_DONE;
    for (size_t i = 0; i < call->operand_count && !ferror(stdout); i++)
        worst = worse(worst, check_image(call, call->operands[i]));
    return worst;
}

static const struct option_spec options[] = {
    OPTION_FLAG("repair", 0, "mend what can be mended, and say what was done"),
    OPTION_FLAG("quiet", 'q', "print only faults and repairs"),
    OPTION_FLAG("force", 'f', "repair a write-protected disk"),
    OPTION_FS,
    OPTION_JSON,
    OPTIONS_NARRATE,
    OPTIONS_END,
};

const struct command fsck_command = {
    .name = "fsck",
    .usage = "IMAGE...",
    .summary = "find faults, and repair them",
    .options = options,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
