// The 6551 ACIA and the far end of its line. Sending takes no time. The far end sends at the baud
// rate, but never before the last byte was read, so nothing is overrun.
#pragma once

#include "core/emu/machine.h"

enum acia_register { ACIA_DATA, ACIA_STATUS, ACIA_COMMAND, ACIA_CONTROL, ACIA_REGISTERS };

// Starts as {0}, with the link filled in.
struct acia {
    struct machine_link link; // whose input is used up from the front
    uint8_t received, status, command, control;
    uint64_t next_arrival;
};

uint8_t acia_read(struct acia *acia, enum acia_register which);
void acia_write(struct acia *acia, enum acia_register which, uint8_t value, uint64_t now);
// Receives a byte if one is due, and returns when the next will be.
uint64_t acia_advance(struct acia *acia, uint64_t now);
bool acia_expects_input(const struct acia *acia);
bool acia_interrupts(const struct acia *acia);
