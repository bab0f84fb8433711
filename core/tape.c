#include "core/tape.h"

#include <stdlib.h>

#include "core/limits.h"

bool tape_add(struct tape *tape, enum chunk_kind kind, uint16_t aux, struct span body,
              struct error *error)
{
    if (body.size > UINT16_MAX)
        return FAIL(error, ERROR_LIMIT, "a chunk of %zu bytes is longer than a CAS file can hold",
                    body.size);
    if (tape->bodies.size + body.size + tape->count * 8 > LIMIT_IMAGE_BYTES)
        return FAIL(error, ERROR_LIMIT, "the tape is larger than the limit of %d MiB",
                    LIMIT_IMAGE_BYTES >> 20);
    struct tape_chunk *chunks =
        array_grow(tape->chunks, tape->count, &tape->capacity, sizeof *chunks);
    if (!chunks)
        return FAIL_MEMORY(error);
    tape->chunks = chunks;
    const uint32_t offset = (uint32_t)tape->bodies.size;
    buffer_add(&tape->bodies, body.data, body.size);
    if (!buffer_check(&tape->bodies, error))
        return false;
    chunks[tape->count++] = (struct tape_chunk){
        .kind = kind, .aux = aux, .size = (uint16_t)body.size, .offset = offset};
    return true;
}

struct span tape_body(const struct tape *tape, const struct tape_chunk *chunk)
{
    return (struct span){chunk->size ? tape->bodies.data + chunk->offset : NULL, chunk->size};
}

void tape_free(struct tape *tape)
{
    free(tape->chunks);
    buffer_free(&tape->bodies);
    *tape = (struct tape){0};
}
