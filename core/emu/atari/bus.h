// The serial bus, with eight drives, a printer and the recorder. Our OS hands it whole commands;
// a program that works POKEY itself reaches the same devices bit by bit.
#pragma once

#include "core/emu/atari/drive.h"
#include "core/emu/atari/recorder.h"
#include "core/emu/machine.h"

enum { BUS_DRIVES = 8, BUS_BIT_CYCLES = 94, BUS_COMMAND_SIZE = 5, NO_ANSWER = -2 };

// Bytes that a device sends back to back.
struct burst {
    uint64_t start;
    uint16_t size, bit_cycles;
    uint8_t bytes[DISK_MAX_SECTOR_SIZE + 1];
};

struct bus {
    struct machine *machine;
    struct drive drives[BUS_DRIVES];
    struct recorder recorder;

    bool is_commanding; // the command line is low
    struct sio_command command;
    uint16_t bit_cycles;         // the speed of what is sent next, either way
    uint16_t expected, received; // bytes of the frame that is coming in, with its checksum
    uint8_t frame[DISK_MAX_SECTOR_SIZE + 1];
    struct burst bursts[3]; // the acknowledgement, the completion and the data
    uint64_t answer_ends;
};

// Whole commands. The first returns how many bytes must follow, COMMAND_REFUSED or NO_ANSWER.
int bus_accept(struct bus *bus, struct sio_command command);
void bus_perform(struct bus *bus, struct sio_command command, const uint8_t *data, uint64_t now,
                 struct sio_reply *reply);
// Traces an exchange that moved `size` bytes and had this SIO status.
void bus_trace(struct bus *bus, struct sio_command command, size_t size, unsigned status);
// From now on, nothing is written to any medium.
void bus_discard_writes(struct bus *bus);

// The wires.
void bus_set_command_line(struct bus *bus, bool low, uint64_t now);
// The computer has finished sending a byte, each bit of which took `bit_cycles`.
void bus_send(struct bus *bus, uint8_t byte, uint32_t bit_cycles, uint64_t now);
struct level bus_level(struct bus *bus, uint64_t now);
