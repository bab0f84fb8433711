// The person at the keyboard, the console keys and the joystick, who acts only when the program is
// ready. That is plain when our OS waits for a key. Otherwise it is judged from what the program
// reads: the chips themselves, or the OS's copies of them in page 2.
#pragma once

#include "core/emu/machine.h"

struct atari;

enum { CONTROLS_PAGE = 2 };

// Starts as {0}.
struct controls {
    unsigned held, seen;     // a bit for each enum button
    bool holds_start;        // for the OS alone, until it has started the tape
    bool owes_return;        // a user's OS wants a key before it does that
    bool is_offering;        // a key is waiting to be typed
    bool polled;             // the program has looked for a key in this frame
    uint32_t polling_frames; // since the program last did anything else
    uint32_t quiet_frames;   // likewise
    uint32_t key_frames;     // since the key last went down or came up
};

bool controls_has_key(uint32_t character);
bool controls_type(struct atari *atari, uint32_t character);
bool controls_hold(struct atari *atari, enum button button, bool down);
void controls_end_frame(struct atari *atari);
// The program is at work on a device, and so not waiting for a key.
void controls_note_work(struct controls *controls);

// While this holds, the program's reads of CONTROLS_PAGE must go to controls_read_shadow().
static inline bool controls_watch_shadows(const struct controls *controls)
{
    return controls->is_offering || controls->held & ~controls->seen;
}

// These take note of who is reading.
uint8_t controls_read_shadow(struct atari *atari, uint16_t address);
uint8_t controls_read_console(struct atari *atari);
uint8_t controls_read_trigger(struct atari *atari);
uint8_t controls_read_stick(struct atari *atari); // the pins that are held low
void controls_note_keyboard_read(struct atari *atari);
