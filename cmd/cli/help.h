// Help from the tables, and suggestions for a mistyped word.
#pragma once

#include <stdio.h>

#include "cmd/cli/command.h"

void help_print_overview(FILE *stream);
enum exit_status help_print_command(const struct command *command);
enum exit_status help_unknown_command(const char *typed);

// Set `typed` and `length`, then offer each candidate. `word` stays NULL if none is near.
struct nearest {
    const char *typed;
    size_t length;
    const char *word;
    size_t distance;
};

void nearest_consider(struct nearest *nearest, const char *word);
