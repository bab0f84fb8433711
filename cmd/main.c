// Picks the command, and sees to it that lost output is never a success.
#include <signal.h>
#include <string.h>

#include "cmd/cli/help.h"
#include "cmd/cli/report.h"
#include "cmd/image_first.h"

static enum exit_status dispatch(int count, char **words)
{
    if (!count) {
        help_print_overview(stderr);
        return EXIT_USAGE;
    }
    const bool is_flag = strcmp(words[0], "--help") == 0 || strcmp(words[0], "--version") == 0;
    const char *name = is_flag ? words[0] + 2 : strcmp(words[0], "-h") == 0 ? "help" : words[0];
    const struct command *command = command_named(name);
    if (command)
        return command_run(command, count, words);
    if (image_first_applies(count, words))
        return image_first_run(count, words);
    return help_unknown_command(words[0]);
}

int main(int count, char **words)
{
    // As errors, these two get a message and leave no temporary file.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    const enum exit_status status = dispatch(count - 1, words + 1);
    return (int)worse(status, finish_output());
}
