#include "cmd/files/matches.h"

#include <string.h>

#include "core/pattern.h"

bool matches_to_change(const struct volume *volume, const char *pattern, bool recursive,
                       struct tree *tree, struct error *error)
{
    for (const char *part = pattern; *part; part += strspn(part, PATH_SEPARATORS)) {
        const size_t length = strcspn(part, PATH_SEPARATORS);
        if (pattern_parse(part, length).ignores_text)
            return FAIL(error, ERROR_BAD_NAME,
                        "%s: a * takes the rest of its field, so what follows it would be "
                        "ignored; use ? for single places",
                        pattern);
        part += length;
    }
    return tree_of_matches(volume, pattern, LIST_LIVE, recursive, tree, error);
}
