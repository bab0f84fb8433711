// The FD1771 floppy disk controller with its four drives, and all eleven of its commands.
//
// Nothing takes time: a seek is over at once, and the next byte is always ready.
#pragma once

#include "core/emu/machine.h"
#include "core/emu/swtpc/drive.h"

enum { FD1771_DRIVES = 4 };

enum fd1771_register { FD1771_COMMAND, FD1771_TRACK, FD1771_SECTOR, FD1771_DATA };

// Starts as {0}, with the machine filled in.
struct fd1771 {
    struct machine *machine; // for traces and the time spent on transfers
    struct drive drives[FD1771_DRIVES];
    uint8_t selected;
    uint8_t command, track, sector, data;
    uint8_t faults; // the status bits that the last command left
    bool steps_out;
    unsigned ids_read;
    // A transfer is under way while `done` is less than `size`.
    size_t done, size;
    uint32_t target;        // the sector being written
    unsigned ignored_polls; // of the status, since the last byte moved
    uint8_t bytes[DRIVE_LONGEST_TRACK];
    char complaint[80]; // why the last transfer found no sector; empty if it did
};

uint8_t fd1771_read(struct fd1771 *fdc, enum fd1771_register which, uint64_t now);
void fd1771_write(struct fd1771 *fdc, enum fd1771_register which, uint8_t value);
// Choosing another drive abandons a transfer.
void fd1771_select(struct fd1771 *fdc, unsigned drive);
