// Runs each test in a process of its own, so that a crash or a leak fails only that test. An
// argument picks the tests whose names contain it.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/unit/unit.h"

static bool passes(const struct unit_test *test)
{
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        test->run();
        exit(0);
    }
    int status = 1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

int main(int count, char **words)
{
    int number = 0;
    bool all_passed = true;
    for (const struct unit_test *test = unit_tests; test->name; test++) {
        if (count > 1 && !strstr(test->name, words[1]))
            continue;
        const bool passed = passes(test);
        printf("%s %d %s\n", passed ? "ok" : "not ok", ++number, test->name);
        all_passed &= passed;
    }
    printf("1..%d\n", number);
    return !all_passed;
}
