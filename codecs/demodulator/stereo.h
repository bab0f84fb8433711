// Finding the data in two channels. It may be in either, in both, or in both out of phase, and a
// voice may leak into it from the other one.
//
// The data is the part that stays like itself over a few samples, as speech and hiss in its band do
// not. The mix that has most of that also cancels the leak.
#pragma once

#include "codecs/demodulator/kernels/kernels.h"

enum { STEREO_PIECE = 32 }; // samples, over which wow moves a tone but little

// Starts as {0}.
struct stereo {
    struct channel_products sums;
    struct phasor weights[2];
};

// `count` is a multiple of STEREO_PIECE, and CHANNEL_LAG earlier samples must be there.
void stereo_mix(struct stereo *stereo, const struct kernels *kernels,
                const struct samples channels[2], size_t count, struct samples out);
// 0 to 1: how much of the mix is the right channel.
double stereo_balance(const struct stereo *stereo);
