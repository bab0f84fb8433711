// Takes a machine through steps, as a patient person would.
#pragma once

#include "cmd/boot/step.h"

// Set the first three and leave the rest as zeros.
struct driver {
    struct machine *machine;
    uint32_t timeout;                 // in emulated seconds, for each wait
    double tape_seconds;              // how much longer than a disk's a transfer may go on
    uint64_t began, transfers_before; // this wait
    struct buffer screen, earlier_screen;
};

// Whether the machine can do it at all.
bool driver_check(const struct driver *driver, const struct step *step, struct error *error);
// Any step but STEP_PICTURE.
bool driver_perform(struct driver *driver, const struct step *step, struct error *error);
// Runs until the program waits for a key, ends, or has shown nothing new for a while.
bool driver_settle(struct driver *driver, struct error *error);
// The screen now, without trailing blanks in its rows. Valid until the next call of any of these.
const char *driver_screen(struct driver *driver);
bool driver_picture(struct driver *driver, struct picture *picture, struct error *error);
void driver_free(struct driver *driver);
