// Keeping the signal between records as fsk chunks: copy protection, the noise of the motor, and
// records whose start is gone. Hiss is not kept.
#pragma once

#include "codecs/demodulator/take.h"
#include "codecs/demodulator/track.h"

enum { STRAY_REACH = 64 }; // samples on either side of a place that must be in view

// Starts as {0}.
struct stray {
    int64_t at;  // all before it has been heard
    float speed; // by which times are corrected

    // The space that is sounding, if `in_space`.
    bool in_space, is_clear;
    double space_start;
    float space_sum, space_clarity;

    // The chunk that is being collected, in samples and in ticks from its start.
    struct buffer durations;
    double start, end;
    int64_t ticks;
    float clarity; // the sum, over its spaces, of how plain the tones around them were
};

bool stray_listen(struct stray *stray, const struct track *track, int64_t end, struct take *take,
                  struct error *error);
// Ends the chunk, and goes on from `resume`.
bool stray_skip(struct stray *stray, const struct track *track, int64_t resume, struct take *take,
                struct error *error);
void stray_free(struct stray *stray);
