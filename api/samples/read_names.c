#include "api/samples/read_names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ENDING_SIZE = 2 };

/* The ".1" of a lone "SRR123.1" is its rank. */
static void find_ending(const file_opening *opening, char ending[ENDING_SIZE + 1])
{
    for (size_t i = 0; i < opening->count; i++) {
        const char *id = opening_record(opening, i).id;
        size_t size = strlen(id);
        const char *own = size > ENDING_SIZE ? id + size - ENDING_SIZE : "";
        if (!*own || !strchr(opening->count > 1 ? "/._-:" : "/", own[0]) ||
            !strchr("123FRfr", own[1]) || (i > 0 && strcmp(own, ending) != 0)) {
            *ending = '\0';
            return;
        }
        memcpy(ending, own, ENDING_SIZE + 1);
    }
}

/* FNV-1a. */
static uint32_t hash_of(const char *text, size_t size)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (uint8_t)text[i]) * 16777619U;
    return hash;
}

static size_t count_numbers(const char *text, size_t size)
{
    size_t numbers = 0;
    for (size_t i = 0; i < size; i++)
        numbers += isdigit((uint8_t)text[i]) && (i == 0 || !isdigit((uint8_t)text[i - 1]));
    return numbers;
}

static int compare_hashes(const void *one, const void *two)
{
    uint32_t first = *(const uint32_t *)one, second = *(const uint32_t *)two;
    return (first > second) - (first < second);
}

/* Contigs are long, and a consensus may come as FASTQ too. */
static bool could_be_mates(const file_opening *opening, const char *ending)
{
    bool are_many = opening->count >= FEWEST_READS;
    return opening->has_format_of_reads ? opening->is_short || are_many
                                        : opening->is_short && (are_many || *ending == '/');
}

read_names read_names_of(const file_opening *opening)
{
    read_names names = {.only_count = true};
    find_ending(opening, names.ending);
    names.count = could_be_mates(opening, names.ending) ? opening->count : 0;
    for (size_t i = 0; i < names.count; i++) {
        const char *id = opening_record(opening, i).id;
        size_t size = strlen(id) - strlen(names.ending);
        names.hashes[i] = hash_of(id, size);
        names.only_count &= count_numbers(id, size) <= 1;
    }
    qsort(names.hashes, names.count, sizeof *names.hashes, compare_hashes);
    return names;
}

static size_t count_shared(const read_names *one, const read_names *other)
{
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < one->count && j < other->count;) {
        int order = compare_hashes(&one->hashes[i], &other->hashes[j]);
        shared += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return shared;
}

/* A filter that was run on each file alone leaves them only some names in common, and the reads of
 * two samples have none. */
mate_evidence read_names_compare(const read_names *one, const read_names *other)
{
    enum { SHARED_PART = 4 };
    size_t fewer = one->count < other->count ? one->count : other->count;
    bool end_alike = strcmp(one->ending, other->ending) == 0;
    if (fewer == 0 || (end_alike && *one->ending == '/') ||
        SHARED_PART * count_shared(one, other) < fewer)
        return NO_MATES;
    return end_alike && one->only_count ? MAY_BE_MATES : ARE_MATES;
}
