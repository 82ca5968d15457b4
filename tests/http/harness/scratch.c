#include "tests/http/harness/scratch.h"

#include <criterion/criterion.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "tests/support/random.h"

static void **kept;
static size_t kept_count;
static char *folder;

void *scratch_keep(void *memory)
{
    void **grown = realloc(kept, (kept_count + 1) * sizeof *kept);
    if (!grown || !memory)
        abort();
    kept = grown;
    return kept[kept_count++] = memory;
}

char *text_of(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return scratch_keep(size < 0 ? NULL : text);
}

char *scratch_path(const char *name)
{
    if (!folder) {
        const char *temporary = getenv("TMPDIR");
        folder = mkdtemp(text_of("%s/telltale-XXXXXX", temporary ? temporary : "/tmp"));
        cr_assert_not_null(folder);
    }
    return text_of("%s/%s", folder, name);
}

char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    if (strchr(name, '/'))
        mkdir(scratch_path(text_of("%.*s", (int)strcspn(name, "/"), name)), 0700);
    char *path = scratch_path(name);
    FILE *file = fopen(path, "we");
    cr_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "%s", path);
    return path;
}

char *scratch_file(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

char *contents_of(const char *path)
{
    FILE *file = fopen(path, "re");
    cr_assert_not_null(file, "%s", path);
    char *text = NULL;
    size_t capacity = 0;
    bool empty = getdelim(&text, &capacity, '\0', file) < 0;
    fclose(file);
    scratch_keep(text);
    return empty ? "" : text;
}

char *random_fasta(uint64_t seed, size_t length)
{
    rng random = {seed};
    char *text = scratch_keep(malloc(length + sizeof ">r\n\n")), *end = stpcpy(text, ">r\n");
    for (uint64_t i = 0, bits = 0; i < length; i++, bits >>= 2) {
        if (i % 16 == 0)
            bits = random_below(&random, 1ULL << 32);
        *end++ = "ACGT"[bits & 3];
    }
    stpcpy(end, "\n");
    return text;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void scratch_clear(void)
{
    if (folder)
        nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    while (kept_count > 0)
        free(kept[--kept_count]);
    free(kept);
    kept = NULL;
    folder = NULL;
}
