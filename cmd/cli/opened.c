#include "cmd/cli/opened.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cmd/cli/advice.h"
#include "cmd/cli/clock.h"
#include "fs/check/check.h"

enum exit_status option_filesystem(const struct call *call, const struct filesystem **fs)
{
    const char *name = option_value(call, "fs");
    *fs = name ? filesystem_named(name) : NULL;
    if (!name || *fs)
        return EXIT_DONE;
    struct error error;
    error_set(&error, ERROR_USAGE, "unknown file system '%s'; choose from", name);
    for (const struct filesystem *const *row = filesystems; *row; row++)
        error_append(&error, " %s", (*row)->name);
    return report_error(NULL, &error);
}

static unsigned image_flags_for(const struct call *call, unsigned flags)
{
    return (flags & OPEN_TO_CHANGE ? IMAGE_CHANGE : 0U) |
           (option_given(call, "force") ? IMAGE_FORCE : 0U) |
           (flags & OPEN_ANY_BYTES ? IMAGE_ANY_BYTES : 0U) |
           (flags & OPEN_ANY_ARCHIVE ? IMAGE_ANY_ARCHIVE : 0U);
}

static bool check_inner(const char *inner, unsigned flags, struct error *error)
{
    const bool has_path = inner && *inner;
    if (flags & OPEN_WHOLE && has_path)
        return FAIL(error, ERROR_USAGE, "this works on a whole image; leave out ':%s'", inner);
    if (flags & OPEN_FILES && !has_path)
        return FAIL(error, ERROR_USAGE, "name a file inside it after a colon, as IMAGE:FILE");
    return true;
}

static bool mount(struct opened *opened, const struct filesystem *fs, struct error *error)
{
    if (!opened->image.container || volume_mount(&opened->volume, &opened->image.medium, fs, error))
        return true;
    const bool was_recognised = opened->volume.fs != NULL;
    volume_unmount(&opened->volume);
    const bool needs_files =
        !(opened->flags & (OPEN_ANY_MEDIUM | OPEN_ANY_BYTES)) || (opened->inner && *opened->inner);
    if (fs || needs_files || error->kind == ERROR_HOST)
        return false;
    if (was_recognised)
        notes_add(&opened->image.medium.notes, "%s", error->text);
    return true;
}

static bool prepare_change(struct opened *opened, const struct call *call, struct error *error)
{
    struct volume *volume = &opened->volume;
    if (!volume->fs)
        return true;
    if (volume->fs->features & FEATURE_DATES && !date_now(&volume->now, error))
        return false;
    if (opened->flags & OPEN_DESPITE_DAMAGE)
        return true;
    boot_remember(volume, &opened->boot_link);
    return check_safe_to_change(volume, option_given(call, "force"), error);
}

static void close_all(struct opened *opened)
{
    volume_unmount(&opened->volume);
    image_close(&opened->image);
    buffer_free(&opened->narration);
}

enum exit_status opened_begin(struct opened *opened, const struct call *call, const char *spec,
                              unsigned flags)
{
    *opened = (struct opened){.flags = flags};
    const struct filesystem *fs = NULL;
    if (!(flags & OPEN_AS_SOURCE) && option_filesystem(call, &fs) != EXIT_DONE)
        return EXIT_USAGE;
    struct error error;
    if (image_open(&opened->image, spec, image_flags_for(call, flags), &opened->inner, &error) &&
        check_inner(opened->inner, flags, &error) && mount(opened, fs, &error) &&
        (!(flags & OPEN_TO_CHANGE) || prepare_change(opened, call, &error)))
        return EXIT_DONE;
    if (opened->image.path)
        advise_on_image(call, opened->image.path, flags == OPEN_TO_CHANGE, &error);
    const enum exit_status status =
        report_error(opened->image.name ? opened->image.name : spec, &error);
    close_all(opened);
    return status;
}

static bool save(struct opened *opened, const struct call *call, struct error *error)
{
    if (opened->volume.fs && !(opened->flags & OPEN_DESPITE_DAMAGE) &&
        !boot_follow(&opened->volume, &opened->boot_link, error))
        return false;
    return buffer_check(&opened->narration, error) &&
           (option_given(call, "dry-run") || image_save(&opened->image, error));
}

void opened_narrate(struct opened *opened, const struct call *call, const char *format, ...)
{
    if (!wants_narration(call))
        return;
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    buffer_add(&opened->narration, text, strlen(text) + 1);
}

static void tell_narration(const struct opened *opened, const struct call *call)
{
    for (size_t at = 0; at < opened->narration.size;) {
        const char *line = (const char *)opened->narration.data + at;
        narrate(call, opened->image.name, "%s", line);
        at += strlen(line) + 1;
    }
}

enum exit_status opened_end(struct opened *opened, const struct call *call, enum exit_status status)
{
    const bool changes = opened->flags & OPEN_TO_CHANGE;
    struct error error;
    if (changes && status == EXIT_DONE && !save(opened, call, &error))
        status = opened_fail(opened, &error);
    if (status == EXIT_DONE)
        tell_narration(opened, call);
    // Warnings about a change that was not made would bury its one line.
    if (!changes || status == EXIT_DONE)
        report_notes(opened->image.name, &opened->image.medium.notes);
    close_all(opened);
    return status;
}

enum exit_status opened_fail(const struct opened *opened, const struct error *error)
{
    return report_error(opened->image.name, error);
}

enum exit_status for_each_operand(const struct call *call, unsigned flags,
                                  enum exit_status (*work)(const struct call *, struct opened *))
{
    enum exit_status worst = EXIT_DONE;
    for (size_t i = 0; i < call->operand_count && worst != EXIT_USAGE && !ferror(stdout); i++) {
        struct opened opened;
        enum exit_status status = opened_begin(&opened, call, call->operands[i], flags);
        if (status == EXIT_DONE)
            status = opened_end(&opened, call, work(call, &opened));
        worst = worse(worst, status);
    }
    return worst;
}

// An operand of a command that changes files.
struct operand {
    const char *inner;
    struct stat host; // one image may be spelled in several ways
    bool done;
};

static enum exit_status split_operand(const char *spec, struct operand *operand)
{
    const size_t length = image_host_length(spec);
    char *path = strndup(spec, length);
    if (!path)
        return report(NULL, ERROR_HOST, "out of memory");
    enum exit_status status = EXIT_DONE;
    if (!strchr(spec, ':') || (length && (!spec[length] || !spec[length + 1])))
        status = report(length ? path : spec, ERROR_USAGE,
                        "name a file inside an image, as IMAGE:FILE, and quote any wildcard");
    else if (stat(path, &operand->host) == 0)
        operand->inner = spec + length + 1;
    free(path);
    return status;
}

// `paths` has room for every operand.
static enum exit_status change_image(const struct call *call, struct operand *operands,
                                     size_t first, const char **paths, image_change *change)
{
    size_t count = 1;
    for (size_t i = first + 1; i < call->operand_count; i++) {
        if (!operands[i].inner || !is_same_host_file(&operands[i].host, &operands[first].host))
            continue;
        operands[i].done = true;
        paths[count++] = operands[i].inner;
    }
    struct opened opened;
    const enum exit_status status =
        opened_begin(&opened, call, call->operands[first], OPEN_TO_CHANGE | OPEN_FILES);
    if (status != EXIT_DONE)
        return status;
    paths[0] = opened.inner;
    return opened_end(&opened, call, change(call, &opened, paths, count));
}

enum exit_status change_each_image(const struct call *call, image_change *change)
{
    struct operand *operands = calloc(call->operand_count, sizeof *operands);
    const char **paths = calloc(call->operand_count, sizeof *paths);
    enum exit_status status =
        operands && paths ? EXIT_DONE : report(NULL, ERROR_HOST, "out of memory");
    for (size_t i = 0; i < call->operand_count && status == EXIT_DONE; i++)
        status = split_operand(call->operands[i], &operands[i]);
    const bool are_sound = status == EXIT_DONE;
    for (size_t i = 0; i < call->operand_count && are_sound; i++)
        if (!operands[i].done)
            status = worse(status, change_image(call, operands, i, paths, change));
    free(operands);
    free(paths);
    return status;
}
