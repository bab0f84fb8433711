// Dates on media from the host's clock, and back.
#pragma once

#include <time.h>

#include "fs/filesystem.h"

// SOURCE_DATE_EPOCH, in UTC. Leaves `date` alone when that is not set.
bool date_from_environment(struct date *date, struct error *error);
// SOURCE_DATE_EPOCH, or else the local time.
bool date_now(struct date *date, struct error *error);
// In local time.
struct date date_of_time(time_t moment);
time_t time_of_date(struct date date);

// 1984-01-31, with the time of day if the file system keeps one; empty when there is no date.
struct date_text {
    char text[32];
};
struct date_text date_spell(struct date date, const struct filesystem *fs, char separator);
