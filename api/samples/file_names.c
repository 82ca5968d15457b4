#include "api/body/pairs.h"

#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/base/text.h"

/* Leaves room in a sample's name for its number. */
enum { LONGEST_STEM = SAMPLE_NAME_SIZE - 24 };

/* Each of `suffixes` is followed by a space. */
static bool cut_suffix(char *name, const char *suffixes)
{
    char *dot = strrchr(name, '.');
    for (size_t size; dot && (size = strcspn(suffixes, " ")) > 0; suffixes += size + 1) {
        if (strlen(dot + 1) == size && strncasecmp(dot + 1, suffixes, size) == 0) {
            *dot = '\0';
            return true;
        }
    }
    return false;
}

/* False if the name is too long to judge. */
static bool bare_name(const char *file, char name[SAMPLE_NAME_SIZE], bool *is_fastq)
{
    if (snprintf(name, SAMPLE_NAME_SIZE, "%s", basename(file)) > LONGEST_STEM)
        return false;
    text_repair(name);
    cut_suffix(name, "gz bgz bgzf xz zst zstd bz2 ");
    *is_fastq = cut_suffix(name, "fq fastq ");
    if (!*is_fastq)
        cut_suffix(name, "fa fasta fna sam bam cram txt ");
    return true;
}

/* How much of `text` the pattern covers, if it ends where a word does; else 0. In a pattern, # is
 * any digit and ? is 1 or 2. */
static size_t match(const char *text, const char *pattern)
{
    size_t size = 0;
    for (; pattern[size]; size++) {
        char c = text[size], wanted = pattern[size];
        if (wanted == '#' ? c < '0' || c > '9' : wanted == '?' ? c != '1' && c != '2' : c != wanted)
            return 0;
    }
    return strchr("_.-", text[size]) ? size : 0;
}

/* Removes the last word that matches, with the separator before it. */
static bool cut_word(char *name, const char *pattern)
{
    for (size_t at = strlen(name), size; at-- > 0;) {
        if ((at == 0 || strchr("_.-", name[at - 1])) && (size = match(name + at, pattern)) > 0) {
            const char *rest = name + at + size + (at == 0 && name[size]);
            memmove(name + at - (at > 0), rest, strlen(rest) + 1);
            return true;
        }
    }
    return false;
}

/* Removes a number after the last _, if a dot or nothing follows, and returns it; else -1. */
static long cut_number(char *name)
{
    char *mark = strrchr(name, '_');
    size_t digits = mark ? strspn(mark + 1, "0123456789") : 0;
    if (digits == 0 || digits > 9 || !strchr(".", mark[1 + digits]))
        return -1;
    long number = digits > 1 && mark[1] == '0' ? 0 : strtol(mark + 1, NULL, 10);
    memmove(mark, mark + 1 + digits, strlen(mark + 1 + digits) + 1);
    return number;
}

static bool cut_bare_read(char *name)
{
    char shorter[SAMPLE_NAME_SIZE];
    memcpy(shorter, name, strlen(name) + 1);
    long number = cut_number(shorter);
    if (number != 1 && number != 2)
        return false;
    memcpy(name, shorter, strlen(shorter) + 1);
    return true;
}

bool pair_stem(const char *file, char stem[SAMPLE_NAME_SIZE])
{
    bool is_fastq;
    if (!bare_name(file, stem, &is_fastq))
        return false;
    /* Trim Galore repeats the read: s_R1_val_1. Illumina adds a part: s_L001_R1_001. */
    bool read = is_fastq && cut_word(stem, "val_?");
    read |= cut_word(stem, "R?_###") || cut_word(stem, "R?") || (is_fastq && cut_bare_read(stem));
    bool lane = cut_word(stem, "L00#");
    if (!*stem)
        snprintf(stem, SAMPLE_NAME_SIZE, "reads");
    return read || lane;
}

bool series_stem(const char *file, char stem[SAMPLE_NAME_SIZE])
{
    bool is_fastq;
    long number = bare_name(file, stem, &is_fastq) && is_fastq ? cut_number(stem) : -1;
    return number == 0 || number > 2;
}

typedef struct seen_file {
    size_t times;
    char name[SAMPLE_NAME_SIZE];
} seen_file;

static int compare_files(const void *one, const void *two)
{
    return strcmp(((const seen_file *)one)->name, ((const seen_file *)two)->name);
}

bool pair_finder_name(pair_finder *finder, const char *file, char sample[SAMPLE_NAME_SIZE])
{
    if (!pair_stem(file, sample)) {
        *sample = '\0';
        return true;
    }
    seen_file *fresh = calloc(1, sizeof *fresh);
    if (!fresh)
        return false;
    snprintf(fresh->name, sizeof fresh->name, "%s", basename(file));
    seen_file **seen = tsearch(fresh, &finder->files, compare_files);
    if (!seen || *seen != fresh)
        free(fresh);
    if (seen && ++(*seen)->times > 1)
        text_append(sample, SAMPLE_NAME_SIZE, " (%zu)", (*seen)->times);
    return seen != NULL;
}

void pair_finder_clear(pair_finder *finder)
{
    tdestroy(finder->files, free);
    finder->files = NULL;
}
