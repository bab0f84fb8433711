// Options that pick files by name, and that say how their bytes cross between media and the host.
#pragma once

#include "cmd/cli/command.h"
#include "core/medium.h"
#include "core/name.h"

#define OPTION_EXCLUDE OPTION_VALUE("exclude", 0, "PATTERN", "leave out the files that match")
#define OPTIONS_TEXT                                                         \
    OPTION_FLAG("text", 't', "convert between the medium's text and UTF-8"), \
        OPTION_FLAG("eol", 0, "convert line ends only")

// Whether any value given for that option matches the name.
bool option_matches(const struct call *call, const char *option, const struct name *name);
// `name` in lower case.
struct name name_lowered(const struct name *name);

enum conversion { CONVERT_NOTHING, CONVERT_LINE_ENDS, CONVERT_TEXT };

enum conversion option_conversion(const struct call *call);
// Each of these replaces the buffer's bytes.
bool convert_to_host(enum conversion conversion, enum family family, struct buffer *bytes,
                     struct error *error);
bool convert_to_medium(enum conversion conversion, enum family family, struct buffer *bytes,
                       struct error *error);
