// Key codes as ATASCII, for K: and the handlers that read keys themselves.
#pragma once

#include "core/emu/atari/os/call.h"

enum { KEY_TABLE_SIZE = 192 };

struct keystroke {
    uint8_t character, status; // EOL comes with BRKABT and EOFERR
};

// Takes the next key. If there is none yet, sets the call to wait and repeat.
struct keystroke keyboard_take(struct os_call *call);
// The table that KEYDEF points to: the 64 keys alone, with Shift, and with Control.
void keyboard_copy_table(uint8_t to[KEY_TABLE_SIZE]);
bool is_control_code(uint8_t character);
