// A tape: the chunks of a CAS file, in order, with the meanings that atr-cas(5) gives them.
#pragma once

#include "core/bytes.h"

enum { TAPE_DEFAULT_BAUD = 600, TAPE_MARK_HZ = 5327, TAPE_SPACE_HZ = 3995 };

enum chunk_kind {
    CHUNK_LABEL,      // FUJI
    CHUNK_BAUD,       // baud
    CHUNK_DATA,       // data
    CHUNK_FSK,        // fsk
    CHUNK_PWM_SETUP,  // pwms
    CHUNK_PWM_PULSES, // pwmc
    CHUNK_PWM_DATA,   // pwmd
    CHUNK_PWM_LEVELS, // pwml
    CHUNK_UNKNOWN,    // kept, with its tag, and never played
};

struct tape_chunk {
    enum chunk_kind kind;
    uint8_t tag[4]; // of a CHUNK_UNKNOWN
    uint16_t aux, size;
    uint32_t offset; // of the body in the tape's `bodies`
};

// Starts as {0}.
struct tape {
    struct tape_chunk *chunks;
    size_t count, capacity;
    struct buffer bodies;
    bool changed;
};

bool tape_add(struct tape *tape, enum chunk_kind kind, uint16_t aux, struct span body,
              struct error *error);
struct span tape_body(const struct tape *tape, const struct tape_chunk *chunk);
void tape_free(struct tape *tape);
