// The kinds of wear that the receiver can assume, each in a few degrees.
#pragma once

#include "codecs/demodulator/kernels/kernels.h"

enum wear_kind { WEAR_FLUTTER, WEAR_FADING, WEAR_JITTER, WEAR_KINDS };

struct wear_degrees {
    unsigned of[WEAR_KINDS];
};

// Those of an ordinary recorder, to try first.
struct wear_degrees wear_usual(void);
unsigned wear_degree_count(enum wear_kind kind);
// For bits of that many samples, at `rate` samples a second.
struct wear wear_model(struct wear_degrees degrees, float bit_length, float rate);
// The variance of the acceleration in the long run.
float wear_acceleration(const struct wear *wear);
