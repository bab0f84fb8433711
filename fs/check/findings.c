#include "fs/check/findings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t keep_text(struct buffer *texts, const char *text)
{
    const size_t offset = texts->size;
    buffer_add(texts, text, strlen(text) + 1);
    return (uint32_t)offset;
}

void findings_add_list(struct findings *findings, enum fault_kind kind, const char *path,
                       uint32_t sector, const char *format, va_list arguments)
{
    struct error line;
    vsnprintf(line.text, sizeof line.text, format, arguments);
    struct finding item = {.kind = kind, .sector = sector};
    item.path_offset = keep_text(&findings->texts, path);
    item.text_offset = keep_text(&findings->texts, line.text);
    struct finding *items =
        array_grow(findings->items, findings->count, &findings->capacity, sizeof *items);
    if (items)
        findings->items = items;
    else
        findings->texts.failed = true;
    if (!findings->texts.failed)
        findings->items[findings->count++] = item;
}

void findings_add(struct findings *findings, enum fault_kind kind, const char *path,
                  uint32_t sector, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    findings_add_list(findings, kind, path, sector, format, arguments);
    va_end(arguments);
}

bool findings_check(const struct findings *findings, struct error *error)
{
    return buffer_check(&findings->texts, error);
}

void findings_free(struct findings *findings)
{
    free(findings->items);
    buffer_free(&findings->texts);
    *findings = (struct findings){0};
}

const struct finding *findings_first(const struct findings *findings, enum fault_kind last)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].kind <= last)
            return &findings->items[i];
    return NULL;
}

size_t findings_fault_count(const struct findings *findings)
{
    size_t count = 0;
    for (size_t i = 0; i < findings->count; i++)
        count += findings->items[i].kind != FAULT_NONE;
    return count;
}

const char *fault_name(enum fault_kind kind)
{
    static const char *const names[] = {
        [FAULT_LOOP] = "loop",
        [FAULT_CROSS_LINK] = "cross-link",
        [FAULT_OFF_DISK] = "off-disk",
        [FAULT_UNREADABLE] = "unreadable",
        [FAULT_BROKEN_CHAIN] = "broken-chain",
        [FAULT_DIRECTORY] = "directory",
        [FAULT_TABLE] = "table",
        [FAULT_MARKED_FREE] = "marked-free",
        [FAULT_FILE_NUMBER] = "file-number",
        [FAULT_BYTE_COUNT] = "byte-count",
        [FAULT_SECTOR_COUNT] = "sector-count",
        [FAULT_FREE_COUNT] = "free-count",
        [FAULT_LOST] = "lost",
        [FAULT_OPEN_FILE] = "open-file",
        [FAULT_DUPLICATE_NAME] = "duplicate-name",
        [FAULT_BOOT_POINTER] = "boot-pointer",
        [FAULT_HEADER] = "header",
        [FAULT_NONE] = "oddity",
    };
    return names[kind];
}
