// atr rm
#include "cmd/files/selection.h"

static bool remove_node(const struct call *call, struct opened *opened, const struct tree *tree,
                        size_t index, struct error *error)
{
    const struct entry *entry = &tree->nodes[index].entry;
    if (entry->is_folder && !option_given(call, "recursive"))
        return FAIL(error, ERROR_REFUSED, "%s: is a folder; -r removes it with its contents",
                    tree_path(tree, index));
    if (!volume_remove(&opened->volume, entry, option_given(call, "force"), error))
        return false;
    opened_narrate(opened, call, "%s: removed", tree_path(tree, index));
    return true;
}

// From the last to the first, so that folders are empty and a tape's files keep their numbers.
static enum exit_status remove_matches(const struct call *call, struct opened *opened,
                                       const struct tree *tree, struct error *error)
{
    for (size_t i = tree->count; i--;)
        if (!remove_node(call, opened, tree, i, error))
            return opened_fail(opened, error);
    return EXIT_DONE;
}

static enum exit_status remove_all(const struct call *call, struct opened *opened,
                                   const char *const *paths, size_t count)
{
    struct tree tree = {0};
    struct error error;
    bool found = true;
    for (size_t i = 0; i < count && found; i++)
        found = matches_to_change(&opened->volume, paths[i], option_given(call, "recursive"), &tree,
                                  &error) ||
                (error.kind == ERROR_NOT_FOUND && option_given(call, "force"));
    tree_order_uniquely(&tree);
    const enum exit_status status =
        found ? remove_matches(call, opened, &tree, &error) : opened_fail(opened, &error);
    tree_free(&tree);
    return status;
}

static enum exit_status run(const struct call *call)
{
    return change_each_image(call, remove_all);
}

static const struct option_spec options[] = {
    OPTION_FLAG("recursive", 'r', "remove folders with their contents"),
    OPTION_FLAG("force", 'f', "remove locked files, forgive missing ones, change a protected disk"),
    OPTION_FS,
    OPTIONS_NARRATE,
    OPTIONS_END,
};

const struct command rm_command = {
    .name = "rm",
    .usage = "IMAGE:PATH...",
    .summary = "remove files",
    .options = options,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
