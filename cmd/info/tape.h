// What `info` tells of a mounted tape, after the lines or members that every medium has.
#pragma once

#include "cmd/cli/json.h"
#include "fs/filesystem.h"

void info_tape_print(const struct volume *volume);
// Adds members to the open object, `bootable` among them.
void info_tape_json(struct json *json, const struct volume *volume);
