// atr ls
#include <stdlib.h>
#include <string.h>

#include "cmd/cli/opened.h"
#include "cmd/files/listing.h"
#include "cmd/files/selection.h"

// A folder that is named without wildcards stands for what is in it.
static bool find(const struct call *call, const struct opened *opened, struct tree *tree,
                 struct error *error)
{
    const char *pattern = opened->inner ? opened->inner : "";
    const enum listing which = option_given(call, "deleted") ? LIST_GONE : LIST_LIVE;
    const bool recursive = option_given(call, "recursive");
    struct buffer inside = {0};
    uint32_t folder;
    if (*pattern && path_names_folder(&opened->volume, pattern, &folder)) {
        buffer_printf(&inside, "%s/", pattern);
        pattern = (const char *)inside.data;
    }
    const bool done = buffer_check(&inside, error) &&
                      tree_of_matches(&opened->volume, pattern, which, recursive, tree, error);
    buffer_free(&inside);
    return done;
}

// Works from the end, since a node is judged by its folders, which come before it.
static void drop_unwanted(const struct call *call, struct tree *tree)
{
    const bool gone_only = option_given(call, "deleted");
    size_t first_kept = tree->count;
    for (size_t i = tree->count; i--;)
        if (!(gone_only && tree->nodes[i].entry.state == ENTRY_LIVE) &&
            !is_excluded_node(call, tree, i))
            tree->nodes[--first_kept] = tree->nodes[i];
    tree->count -= first_kept;
    if (first_kept)
        memmove(tree->nodes, tree->nodes + first_kept, tree->count * sizeof *tree->nodes);
}

// Leaves the %XX of a spelling as it is.
static void lower_paths(struct tree *tree)
{
    for (size_t i = 0; i < tree->paths.size; i++) {
        uint8_t *letter = &tree->paths.data[i];
        if (*letter == '%')
            i += 2;
        else if (*letter >= 'A' && *letter <= 'Z')
            *letter += 'a' - 'A';
    }
}

static const char *paths_being_sorted; // qsort() passes no context

static int compare_paths(const void *a, const void *b)
{
    return strcmp(paths_being_sorted + ((const struct tree_node *)a)->path_offset,
                  paths_being_sorted + ((const struct tree_node *)b)->path_offset);
}

static enum exit_status list(const struct call *call, struct opened *opened)
{
    if (opened->image.choices.count) {
        listing_print_choices(call, &opened->image);
        return EXIT_DONE;
    }
    struct tree tree = {0};
    struct error error;
    const bool found = find(call, opened, &tree, &error);
    drop_unwanted(call, &tree);
    if (option_given(call, "lower"))
        lower_paths(&tree);
    if (option_given(call, "sort") && tree.count) {
        paths_being_sorted = (const char *)tree.paths.data;
        qsort(tree.nodes, tree.count, sizeof *tree.nodes, compare_paths);
    }
    const bool printed = (!found && !tree.count) || listing_print(call, opened, &tree, &error);
    tree_free(&tree);
    return found && printed ? EXIT_DONE : opened_fail(opened, &error);
}

static enum exit_status run(const struct call *call)
{
    return for_each_operand(call, OPEN_ANY_ARCHIVE, list);
}

static const struct option_spec options[] = {
    OPTION_FLAG("long", 'l', "add lock, size, sectors, first sector, date and kind"),
    OPTION_FLAG("recursive", 'R', "list the folders' contents too"),
    OPTION_FLAG("deleted", 0, "list deleted files and files left open, instead"),
    OPTION_FLAG("dos", 0, "list as the Atari does"),
    OPTION_FLAG("sort", 0, "sort by name, not by place in the directory"),
    OPTION_FLAG("lower", 0, "show names in lower case"),
    OPTION_EXCLUDE,
    OPTION_FS,
    OPTION_JSON,
    OPTIONS_END,
};

const struct command ls_command = {
    .name = "ls",
    .usage = "IMAGE[:PATH]...",
    .summary = "list the files on a disk or tape, or the images in an archive",
    .options = options,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
