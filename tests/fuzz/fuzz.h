// What the libFuzzer targets share. Each NAME_fuzz.c is one program, and seeds.bats makes its
// seeds. Errors are the expected answer to most inputs, so the sanitizers are the judge.
#pragma once

#include "codecs/image.h"
#include "fs/volume.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Close the image whatever the result.
bool fuzz_decode(struct image *image, struct span bytes);
// Lists, reads and checks everything.
void fuzz_read(const struct volume *volume);
// Adds, renames, removes and undeletes, if the volume passes for safe to change; then repairs it.
void fuzz_change(struct volume *volume);
