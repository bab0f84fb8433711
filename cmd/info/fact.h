// One line of `info`: a heading, and its value in a column.
#pragma once

#include "cmd/cli/report.h"

// The caller prints the value and ends the line.
static inline void print_heading(const char *heading)
{
    printf("%-13s", heading);
}

// For a value that may hold any bytes.
static inline void print_fact(const char *heading, const char *value)
{
    print_heading(heading);
    put_safely(stdout, value);
    putchar('\n');
}
