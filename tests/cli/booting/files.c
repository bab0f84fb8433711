// For cc65. Uses the file functions of its C library on drive 1, and prints PASSED or the line of
// the first that fails.
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(__LINE__, (condition) != 0)

static unsigned char data[1000], got[sizeof data];

static void require(unsigned line, unsigned char holds)
{
    if (holds)
        return;
    printf("ALL DONE: FAILED IN LINE %u\n", line);
    exit(EXIT_FAILURE);
}

static void write_file(const char *name, const char *mode)
{
    FILE *file = fopen(name, mode);
    REQUIRE(file);
    REQUIRE(fwrite(data, 1, sizeof data, file) == sizeof data);
    REQUIRE(fclose(file) == 0);
}

static void read_twice(const char *name)
{
    FILE *file = fopen(name, "rb");
    REQUIRE(file);
    REQUIRE(fread(got, 1, sizeof got, file) == sizeof got && !memcmp(got, data, sizeof got));
    REQUIRE(fread(got, 1, sizeof got, file) == sizeof got && !memcmp(got, data, sizeof got));
    REQUIRE(fgetc(file) == EOF && feof(file));
    // cc65 can seek only under SpartaDOS, and must say so under any other DOS.
    REQUIRE(fseek(file, 10, SEEK_SET) != 0);
    REQUIRE(fclose(file) == 0);
}

static unsigned char is_listed(const char *name)
{
    unsigned char found = 0;
    const struct dirent *entry;
    DIR *folder = opendir("D:*.*");
    REQUIRE(folder);
    while ((entry = readdir(folder)) != NULL)
        found |= strcmp(entry->d_name, name) == 0;
    REQUIRE(closedir(folder) == 0);
    return found;
}

int main(void)
{
    unsigned i;
    for (i = 0; i < sizeof data; ++i)
        data[i] = (unsigned char)(i % 251);
    write_file("first.dat", "wb");
    write_file("first.dat", "ab");
    write_file("gone.tmp", "wb");
    REQUIRE(rename("first.dat", "kept.dat") == 0);
    REQUIRE(is_listed("GONE.TMP"));
    REQUIRE(remove("gone.tmp") == 0);
    REQUIRE(!fopen("first.dat", "rb"));
    REQUIRE(is_listed("KEPT.DAT") && !is_listed("GONE.TMP"));
    read_twice("kept.dat");
    puts("ALL DONE: PASSED");
    return EXIT_SUCCESS;
}
