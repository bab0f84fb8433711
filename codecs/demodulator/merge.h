// Making one take out of several of the same tape. Each record comes from the take that has it
// best. Where none has it whole, the evidence for each bit is added up and judged again.
#pragma once

#include "codecs/demodulator/take.h"

// Fills `merged`, which is {0}; free it whatever the result. Notes tell of takes that disagree.
bool merge_takes(const struct take *takes, size_t count, struct take *merged, struct notes *notes,
                 struct error *error);
