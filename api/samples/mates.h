/* Joins the files of one sequencing library. Their names pick the candidates: files that differ in
 * one mark, or in their lane. The names of their reads decide which are mates.
 *
 * An upload cannot be read ahead, so each file is judged as it comes, against the earlier ones. It
 * joins a library for good; but the library's name may still change, since it shows only later
 * which mark was the mate's. */
#ifndef API_SAMPLES_MATES_H
#define API_SAMPLES_MATES_H

#include "api/base/limits.h"
#include "api/samples/file_names.h"
#include "api/samples/opening.h"

typedef struct read_library read_library;

/* Starts as zeros, but for `memory`. */
typedef struct mate_finder {
    memory_account memory;
    void *families;
    struct listed_file *first, *last;
    struct listed_file *awaited; /* none before it is */
    size_t libraries;
    uint64_t bytes; /* claimed */
} mate_finder;

/* Both are NULL for a file whose name has no mark, or that holds no reads. */
typedef struct library_file {
    const read_library *library;
    uint64_t *records; /* for the caller to count them in */
} library_file;

/* Finds the library of the next file. */
TT_MUST_CHECK bool mates_add(mate_finder *finder, const char *file, const file_opening *opening,
                             library_file *found, problem *refusal);

/* The same for a file that will come later, and then gets this library from mates_add. */
TT_MUST_CHECK bool mates_foresee(mate_finder *finder, const char *file, const file_opening *opening,
                                 library_file *found, problem *refusal);

void mates_clear(mate_finder *finder);

/* Libraries are numbered from 0, as they were begun. */
size_t library_number(const read_library *library);

/* False if it keeps the name of its one file. */
bool library_name(const read_library *library, char name[SAMPLE_NAME_SIZE]);

/* Whether it can get no more files. With `all_foreseen`, every file that could join another was. */
bool library_is_complete(const read_library *library, bool all_foreseen);

typedef enum pair_finding {
    PAIR_JOINED,
    PAIR_DOUBTFUL, /* joined, though the reads' names could not tell */
    PAIR_REFUSED,  /* named as mates are, and their reads are not */
} pair_finding;

/* The first two files of which that holds. False if there are none. */
bool mates_find(const mate_finder *finder, pair_finding finding, const char *files[2]);

#endif
