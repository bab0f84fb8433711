// What disks and tapes share on the serial bus.
#pragma once

#include "core/bytes.h"

// The sum with end-around carry that closes every frame and record.
uint8_t sio_checksum(const uint8_t *data, size_t size);
