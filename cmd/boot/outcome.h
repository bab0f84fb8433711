// What `atr boot` prints when its steps are over.
#pragma once

#include "cmd/boot/rig.h"

// Prints the screen or the transcript, or JSON. `failure` is NULL if every step was done; otherwise
// it is reported too, with whatever explains it. Returns the exit status.
enum exit_status outcome_print(const struct call *call, struct rig *rig, const char *screen,
                               const struct error *failure);
