// All the likely readings of a record, and the choice among them by its checksum.
//
// The checksum has 8 bits, so one wrong reading in 255 passes it. A reading is therefore accepted
// not for passing, but for being far likelier than all else that passes.
#pragma once

#include "codecs/demodulator/kernels/kernels.h"
#include "codecs/demodulator/reading.h"

enum { LATTICE_MOST_BYTES = 4200 };

// Each bit after the sync bytes has a node for each value of the last three bits. Node n is reached
// from node n / 2 or from n / 2 + 4, and its margin is by how many nats the first way is likelier.
struct lattice {
    size_t size; // of the record, in bytes
    float margins[8 * LATTICE_MOST_BYTES][LANES];
    float last_scores[LANES]; // log likelihoods, the best being 0
};

// The lattice of bits that are independent of each other.
void lattice_from_leanings(struct lattice *lattice, const int8_t *leanings, size_t size);
// The likeliest reading, whatever its checksum.
void lattice_trace(const struct lattice *lattice, uint8_t *bytes);
// How many times likelier all readings together are than the likeliest.
double lattice_spread(const struct lattice *lattice);
// Fills in the size, bytes, leanings, state and mended bits. A bad record never passes its
// checksum.
void lattice_decide(const struct lattice *lattice, bool may_mend, struct reading *reading);
