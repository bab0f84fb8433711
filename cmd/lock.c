// atr lock and atr unlock
#include "cmd/files/selection.h"

extern const struct command lock_command;

static enum exit_status set_locks(const struct call *call, struct opened *opened,
                                  const char *const *paths, size_t count)
{
    const bool locked = call->command == &lock_command;
    struct tree tree = {0};
    struct error error;
    bool going = true;
    for (size_t i = 0; i < count && going; i++)
        going = matches_to_change(&opened->volume, paths[i], option_given(call, "recursive"), &tree,
                                  &error);
    tree_order_uniquely(&tree);
    for (size_t i = 0; i < tree.count && going; i++) {
        going = volume_set_lock(&opened->volume, &tree.nodes[i].entry, locked, &error);
        if (going)
            opened_narrate(opened, call, "%s: %sed", tree_path(&tree, i), call->command->name);
    }
    tree_free(&tree);
    return going ? EXIT_DONE : opened_fail(opened, &error);
}

static enum exit_status run(const struct call *call)
{
    return change_each_image(call, set_locks);
}

static const struct option_spec options[] = {
    OPTION_FLAG("recursive", 'r', "the folders' contents too"),
    OPTION_FORCE,
    OPTION_FS,
    OPTIONS_NARRATE,
    OPTIONS_END,
};

const struct command lock_command = {
    .name = "lock",
    .usage = "IMAGE:PATH...",
    .summary = "protect files against change",
    .options = options,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};

const struct command unlock_command = {
    .name = "unlock",
    .usage = "IMAGE:PATH...",
    .summary = "take that protection off",
    .options = options,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .run = run,
};
