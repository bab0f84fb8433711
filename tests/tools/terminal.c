// Usage: terminal COMMAND...
// Runs an interactive shell on a terminal of its own, types the standard input to it, and copies
// what it shows to the standard output. A line is typed only while the shell's line editor is
// reading, so nothing depends on timing.
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { PATIENCE_MS = 20000 };

// Line editors ask for bracketed paste when they start to read, and switch it off when they stop.
#define STARTS_READING "\033[?2004h"

static void start(int terminal, char *const *command)
{
    if (fork() != 0)
        return;
    setsid();
    const int side = open(ptsname(terminal), O_RDWR);
    ioctl(side, TIOCSWINSZ, &(struct winsize){.ws_row = 50, .ws_col = 500});
    close(terminal);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        dup2(side, stream);
    execvp(command[0], command);
    _exit(EXIT_FAILURE);
}

// Returns false once the shell has gone, or stays silent.
static bool await_prompt(int terminal)
{
    for (size_t matched = 0; matched < strlen(STARTS_READING);) {
        char byte;
        if (poll(&(struct pollfd){terminal, POLLIN, 0}, 1, PATIENCE_MS) < 1 ||
            read(terminal, &byte, 1) < 1)
            return false;
        putchar(byte);
        matched = byte == STARTS_READING[matched] ? matched + 1 : byte == STARTS_READING[0];
    }
    return true;
}

int main(int count, char **words)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (count < 2 || terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0)
        return EXIT_FAILURE;
    // Held open until the shell is there, or the terminal would read as closed.
    const int side = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    start(terminal, words + 1);
    bool is_reading = await_prompt(terminal);
    close(side);
    for (char line[1024]; fgets(line, sizeof line, stdin);) {
        if (!is_reading || write(terminal, line, strlen(line)) < 0)
            return EXIT_FAILURE;
        is_reading = await_prompt(terminal);
    }
    return EXIT_SUCCESS;
}
