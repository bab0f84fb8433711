// Picks the command, and sees to it that lost output is never a success.
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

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

// See host_map(). No image that is being changed is mapped, so none is left half done.
static void report_lost_image(int number)
{
    (void)number;
    static const char message[] =
        "atr: an image was cut short, or its disk failed, while it was being read; try again\n";
    const ssize_t ignored = write(STDERR_FILENO, message, sizeof message - 1);
    (void)ignored;
    _exit(EXIT_CANNOT);
}

// A file that we open must not take the place of a closed one, and so get our messages. Each is
// opened the wrong way round, so that using it still fails.
static void fill_closed_streams(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int count, char **words)
{
    fill_closed_streams();
    // As errors, these two get a message and leave no temporary file.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGBUS, report_lost_image);
    const enum exit_status status = dispatch(count - 1, words + 1);
    return (int)worse(status, finish_output());
}
