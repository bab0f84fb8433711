// The steps of `atr boot`, as read from its options.
#pragma once

#include "cmd/cli/command.h"
#include "core/emu/machine.h"

#define STEP_BUTTONS "start select option reset break fire up down left right"

enum step_kind {
    STEP_EXPECT,
    STEP_EXPECT_MEMORY,
    STEP_UNTIL,
    STEP_FRAMES,
    STEP_TYPE,
    STEP_PRESS,
    STEP_PICTURE,
    STEP_NONE, // the option is no step
};

struct step {
    enum step_kind kind;
    const char *text; // as given; but for STEP_EXPECT_MEMORY, only the hex digits
    uint32_t number;  // an address, a count of frames or an enum button
};

bool step_parse(const struct given_option *option, struct step *step, struct error *error);
// Takes the next key off the text of a STEP_TYPE. False at its end, or at a mistake.
bool step_next_key(const char **text, uint32_t *character);

static inline bool step_waits(const struct step *step)
{
    return step->kind <= STEP_FRAMES;
}
