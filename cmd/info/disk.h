// What `info` tells of a disk, after the lines or members that every medium has. The volume need
// have no file system.
#pragma once

#include "cmd/cli/json.h"
#include "fs/filesystem.h"

void info_disk_print(const struct medium *medium, const struct volume *volume);
// Adds members to the open object.
void info_disk_json(struct json *json, const struct medium *medium, const struct volume *volume);
