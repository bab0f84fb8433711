// Lines of a report, each about a file and a sector: faults and oddities, or what repair did.
#pragma once

#include <stdarg.h>

#include "fs/check/walk.h"

struct finding {
    enum fault_kind kind;
    uint32_t sector; // 0 if there is none
    uint32_t path_offset, text_offset;
};

// Starts as {0}. Like a buffer, it remembers a failed allocation for findings_check().
struct findings {
    struct finding *items;
    size_t count, capacity;
    struct buffer texts;
};

// `path` is empty for what concerns no file.
void findings_add(struct findings *findings, enum fault_kind kind, const char *path,
                  uint32_t sector, const char *format, ...) PRINTF_LIKE(5, 6);
void findings_add_list(struct findings *findings, enum fault_kind kind, const char *path,
                       uint32_t sector, const char *format, va_list arguments) PRINTF_LIKE(5, 0);
bool findings_check(const struct findings *findings, struct error *error);
void findings_free(struct findings *findings);

// The first whose kind is `last` or comes before it; NULL if there is none.
const struct finding *findings_first(const struct findings *findings, enum fault_kind last);
// Leaves out the oddities.
size_t findings_fault_count(const struct findings *findings);
const char *fault_name(enum fault_kind kind);

static inline const char *finding_path(const struct findings *findings, const struct finding *item)
{
    return (const char *)findings->texts.data + item->path_offset;
}

static inline const char *finding_text(const struct findings *findings, const struct finding *item)
{
    return (const char *)findings->texts.data + item->text_offset;
}
