#include "fs/tape/program.h"

#include <string.h>

#include "core/executable.h"
#include "core/tape_record.h"
#include "fs/tape/edit.h"
#include "fs/tape/loader.gen.h"

// After an INIT routine the motor must gather speed again. The loader waits 0.8 s for that, and
// the rest is time for the routine itself on a player that the Atari can't stop.
enum { INIT_GAP_MS = 4000 };

static size_t segment_end(const struct segment *segment)
{
    return segment->offset + (size_t)(segment->last - segment->first) + 1;
}

// A program that has neither a RUNAD nor an INITAD can only mean to start at its first byte.
static uint16_t default_run(const struct executable *program)
{
    bool starts_itself = program->has_run;
    for (size_t i = 0; i < program->count; i++)
        starts_itself |= program->segments[i].has_init;
    return starts_itself ? LOADER_HALT : program->segments[0].first;
}

static bool record_loader(struct tape *tape, const struct executable *program, struct error *error)
{
    uint8_t code[sizeof loader_code];
    memcpy(code, loader_code, sizeof code);
    put_le16(code + (LOADER_DEFAULT_RUN - LOADER_FIRST), default_run(program));
    return tape_record_file(tape, (struct span){code, sizeof code}, TAPE_SHORT_GAP_MS, error);
}

// The loader reads straight on, so the program needs no leader. Padding after the last segment is
// left off, since the loader would take it for another.
static bool record_program(struct tape *tape, struct span file, const struct executable *program,
                           struct error *error)
{
    uint32_t gap_ms = TAPE_LONG_GAP_MS;
    size_t segment = 0;
    file.size = program->end;
    for (size_t i = 0; i < records_for(file.size); i++) {
        if (!tape_record_part(tape, file, i, gap_ms, error))
            return false;
        gap_ms = TAPE_SHORT_GAP_MS;
        for (; segment < program->count &&
               segment_end(&program->segments[segment]) <= (i + 1) * RECORD_DATA_SIZE;
             segment++)
            if (program->segments[segment].has_init)
                gap_ms = INIT_GAP_MS;
    }
    return true;
}

bool tape_add_program(struct volume *volume, struct span file, struct error *error)
{
    struct tape *tape = &volume->medium->tape;
    const struct tape before = *tape;
    struct executable program = {0};
    const bool recorded =
        executable_parse(file, &program, error) &&
        executable_avoids(&program, LOADER_FIRST, LOADER_LAST, "the tape's loader", error) &&
        record_loader(tape, &program, error) && record_program(tape, file, &program, error);
    executable_free(&program);
    return tape_end_recording(volume, &before, recorded, error);
}
