/* The operands of `telltale scan` as files in samples: FILE, FOLDER or NAME=PATH[,PATH...]. */
#ifndef SERVER_COMMANDS_TARGET_FILES_H
#define SERVER_COMMANDS_TARGET_FILES_H

#include "api/base/problem.h"

typedef struct target_file {
    char *path;
    const char *name;         /* as in an upload; the whole path where two would share one */
    char *sample;             /* NULL unless the operands gave it one */
    size_t library;           /* from 1, if it was foreseen to have one */
    size_t rank, sample_rank; /* as the operands gave it, and the first file of its sample */
} target_file;

/* Starts as {0}. */
typedef struct target_files {
    target_file *files;
    size_t count, capacity;
    size_t samples;
    size_t from_stdin; /* how many are "-" */
    uint64_t size;     /* of them all; 0 if unknown */
} target_files;

/* There is at least one operand. The caller frees the list, after a refusal too. */
TT_MUST_CHECK bool target_files_list(const char *const *operands, size_t count, target_files *list,
                                     problem *refusal);

/* Once the libraries are known: sets `samples`, and each file's `sample_rank`. */
void target_files_rank(target_files *list);

/* Moves each file up to the first of its sample, from the order in which they were given. */
void target_files_gather(target_files *list);

/* Checks that each file can be read, without opening any, and sets `size`. */
TT_MUST_CHECK bool target_files_measure(target_files *list, problem *refusal);

void target_files_free(target_files *list);

#endif
