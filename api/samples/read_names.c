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

/* The size of the start of a name that tells its run: an archive's accession, or Illumina's
 * MACHINE:RUN:CELL of MACHINE:RUN:CELL:LANE:TILE:X:Y. 0 for any other. */
static size_t run_size(const char *id)
{
    enum { RUN_FIELDS = 3, FIELDS = 7 };
    size_t digits = *id && strchr("SED", *id) && strncmp(id + 1, "RR", 2) == 0
                        ? strspn(id + 3, "0123456789")
                        : 0;
    if (digits > 0 && id[3 + digits] == '.')
        return 3 + digits;
    size_t fields = 1, size = 0;
    for (const char *colon = id; (colon = strchr(colon, ':')); colon++)
        if (fields++ == RUN_FIELDS)
            size = (size_t)(colon - id);
    return fields >= FIELDS ? size : 0;
}

/* Nanopore's are UUIDs, and PacBio's are MOVIE/HOLE/ccs. */
bool read_name_is_of_sequencer(const char *id)
{
    enum { UUID_SIZE = 36 };
    return (strlen(id) == UUID_SIZE && strspn(id, "0123456789abcdef-") == UUID_SIZE) ||
           (*id == 'm' && strstr(id, "/ccs")) || run_size(id) > 0;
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
    const char *first = opening_record(opening, 0).id;
    read_names names = {.run = hash_of(first, run_size(first)), .only_count = true};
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
