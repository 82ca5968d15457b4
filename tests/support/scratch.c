#include "tests/support/scratch.h"

#include <criterion/criterion.h>
#include <dirent.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct contents {
    struct contents *earlier;
    char bytes[];
} contents;

static char source_root[PATH_MAX], folder[PATH_MAX];
static contents *latest;

void scratch_enter(void)
{
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/telltale-XXXXXX", parent ? parent : "/tmp");
    cr_assert(getcwd(source_root, sizeof source_root) && mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    return remove(path);
}

void scratch_leave(void)
{
    for (contents *earlier; latest; latest = earlier) {
        earlier = latest->earlier;
        free(latest);
    }
    cr_assert(chdir(source_root) == 0 && nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

const char *scratch_source(const char *path)
{
    static char whole[2 * PATH_MAX];
    snprintf(whole, sizeof whole, "%s/%s", source_root, path);
    return whole;
}

void scratch_write(const char *name, const void *bytes, size_t size)
{
    unlink(name); /* ext4 flushes a file that is truncated and rewritten */
    FILE *file = fopen(name, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0)
        cr_assert_fail("cannot write %s", name);
}

void scratch_write_text(const char *name, const char *text)
{
    scratch_write(name, text, strlen(text));
}

char *scratch_read(const char *name, size_t *size)
{
    struct stat about;
    FILE *file = fopen(name, "rb");
    cr_assert(file && fstat(fileno(file), &about) == 0, "cannot read %s", name);
    contents *read = calloc(1, sizeof *read + about.st_size + 1);
    cr_assert(read && fread(read->bytes, 1, about.st_size, file) == (size_t)about.st_size);
    fclose(file);
    read->earlier = latest;
    latest = read;
    if (size)
        *size = about.st_size;
    return read->bytes;
}

size_t scratch_count(void)
{
    DIR *listing = opendir(".");
    cr_assert(listing);
    size_t count = 0;
    while (readdir(listing))
        count++;
    closedir(listing);
    return count - 2;
}
