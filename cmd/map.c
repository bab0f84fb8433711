// atr map
#include "fs/check/map.h"

#include <string.h>

#include "cmd/cli/json.h"
#include "cmd/cli/opened.h"
#include "cmd/cli/output.h"

static void print_runs(const struct disk_map *map)
{
    puts("FIRST  LAST COUNT  USE        FILE");
    for (uint32_t sector = 1; sector <= map->disk->geometry.sector_count;) {
        const struct sector_run run = map_run(map, sector);
        printf("%5u %5u %5u  %-*s%s\n", run.first, run.last, run.last + 1 - run.first,
               *run.path ? (int)sizeof "directory " : 0, usage_styles[run.usage].name, run.path);
        sector = run.last + 1;
    }
}

static void print_grid(const struct disk_map *map)
{
    const uint32_t count = map->disk->geometry.sector_count, columns = map_columns(map->disk);
    for (uint32_t first = 1; first <= count; first += columns) {
        printf("%5u  ", first);
        for (uint32_t sector = first; sector <= count && sector < first + columns; sector++)
            putchar(usage_styles[map->usages[sector]].letter);
        putchar('\n');
    }
    fputs("     ", stdout);
    for (enum usage usage = 0; usage < USAGE_COUNT; usage++)
        if (memchr(map->usages + 1, usage, count))
            printf("  %c %s", usage_styles[usage].letter, usage_styles[usage].name);
    putchar('\n');
}

static void print_json(const struct opened *opened, const struct disk_map *map)
{
    struct json json = {0};
    json_begin_object(&json, NULL);
    json_string(&json, "image", opened->image.name);
    json_string(&json, "fs", opened->volume.fs ? opened->volume.fs->name : NULL);
    json_integer(&json, "sectors", map->disk->geometry.sector_count);
    json_begin_array(&json, "runs");
    for (uint32_t sector = 1; sector <= map->disk->geometry.sector_count;) {
        const struct sector_run run = map_run(map, sector);
        json_begin_object(&json, NULL);
        json_integer(&json, "first", run.first);
        json_integer(&json, "last", run.last);
        json_string(&json, "use", usage_styles[run.usage].name);
        json_string(&json, "path", *run.path ? run.path : NULL);
        json_end_object(&json);
        sector = run.last + 1;
    }
    json_end_array(&json);
    json_end_object(&json);
}

static enum exit_status write_picture(const struct call *call, const struct opened *opened,
                                      const struct disk_map *map)
{
    struct picture picture = {0};
    struct error error;
    const enum exit_status status = map_draw(map, base_name(opened->image.name), &picture, &error)
                                        ? output_picture(call, option_value(call, "png"), &picture)
                                        : opened_fail(opened, &error);
    picture_free(&picture);
    if (status == EXIT_DONE)
        narrate(call, option_value(call, "png"), "drew the map of %s", opened->image.name);
    return status;
}

static enum exit_status present(const struct call *call, const struct opened *opened,
                                const struct disk_map *map)
{
    const enum exit_status status =
        option_given(call, "png") ? write_picture(call, opened, map) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    if (option_given(call, "json"))
        print_json(opened, map);
    else if (option_given(call, "grid"))
        print_grid(map);
    else if (!option_given(call, "png"))
        print_runs(map);
    return EXIT_DONE;
}

static enum exit_status show_map(const struct call *call, struct opened *opened)
{
    struct medium *medium = &opened->image.medium;
    if (medium->kind != MEDIUM_DISK)
        return report(opened->image.name, ERROR_UNKNOWN_FORMAT,
                      "a tape has no sectors; `atr info` shows its records");
    struct disk_map map;
    struct error error;
    const bool made =
        map_make(&map, &medium->disk, opened->volume.fs ? &opened->volume : NULL, &error);
    if (made && map.walk.faults & ~FAULT_BIT(FAULT_NONE))
        notes_add(&medium->notes, "the disk has faults; `atr fsck` lists them");
    const enum exit_status status =
        made ? present(call, opened, &map) : opened_fail(opened, &error);
    map_free(&map);
    return status;
}

static enum exit_status run(const struct call *call)
{
    const char *picture = option_value(call, "png");
    if (picture && is_standard_stream(picture) &&
        (option_given(call, "json") || option_given(call, "grid")))
        return report_usage(call, "the picture and the text can't both go to standard output");
    return for_each_operand(call, OPEN_WHOLE | OPEN_ANY_MEDIUM, show_map);
}

static const struct option_spec options[] = {
    OPTION_FLAG("grid", 0, "print a character for each sector"),
    OPTION_VALUE("png", 0, "FILE", "draw the map as a picture"),
    OPTION_OVERWRITE,
    OPTION_FS,
    OPTION_JSON,
    OPTIONS_NARRATE,
    OPTIONS_END,
};

const struct command map_command = {
    .name = "map",
    .usage = "IMAGE",
    .summary = "show who owns each sector",
    .options = options,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
