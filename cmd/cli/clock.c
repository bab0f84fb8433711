#include "cmd/cli/clock.h"

#include <stdio.h>
#include <stdlib.h>

#include "cmd/cli/command.h"

enum { TM_FIRST_YEAR = 1900 };

static struct date date_of_fields(const struct tm *fields)
{
    if (!fields)
        return (struct date){0};
    return (struct date){(uint16_t)(fields->tm_year + TM_FIRST_YEAR),
                         (uint8_t)(fields->tm_mon + 1),
                         (uint8_t)fields->tm_mday,
                         (uint8_t)fields->tm_hour,
                         (uint8_t)fields->tm_min,
                         (uint8_t)fields->tm_sec};
}

bool date_from_environment(struct date *date, struct error *error)
{
    const char *text = getenv("SOURCE_DATE_EPOCH");
    uint32_t seconds;
    if (!text || !*text)
        return true;
    if (!parse_number(text, NULL, &seconds))
        return FAIL(error, ERROR_USAGE, "SOURCE_DATE_EPOCH must be seconds since 1970, not '%s'",
                    text);
    const time_t moment = (time_t)seconds;
    *date = date_of_fields(gmtime(&moment));
    return true;
}

bool date_now(struct date *date, struct error *error)
{
    *date = date_of_time(time(NULL));
    return date_from_environment(date, error);
}

struct date date_of_time(time_t moment)
{
    return date_of_fields(localtime(&moment));
}

time_t time_of_date(struct date date)
{
    struct tm fields = {.tm_year = date.year - TM_FIRST_YEAR,
                        .tm_mon = date.month - 1,
                        .tm_mday = date.day,
                        .tm_hour = date.hour,
                        .tm_min = date.minute,
                        .tm_sec = date.second,
                        .tm_isdst = -1};
    return mktime(&fields);
}

struct date_text date_spell(struct date date, const struct filesystem *fs, char separator)
{
    struct date_text spelled = {""};
    if (!date.year)
        return spelled;
    const int length = snprintf(spelled.text, sizeof spelled.text, "%04u-%02u-%02u", date.year,
                                date.month, date.day);
    if (fs->features & FEATURE_TIMES)
        snprintf(spelled.text + length, sizeof spelled.text - (size_t)length, "%c%02u:%02u:%02u",
                 separator, date.hour, date.minute, date.second);
    return spelled;
}
