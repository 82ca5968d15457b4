/* A SPEC says where a reference comes from:
 * FILE[,FILE...][,alphabet=A][,strands=S][,engine=E]. A file holds sequences or an index. */
#ifndef SERVER_CLI_SPEC_H
#define SERVER_CLI_SPEC_H

#include <telltale.h>

#include "api/limits.h"
#include "api/problem.h"

/* May also be filled in by hand, with `storage` NULL, for paths that are not a SPEC's text. */
typedef struct spec {
    const char *const *files; /* "-" is standard input */
    size_t file_count;
    tt_alphabet alphabet;
    tt_strands strands;
    tt_engine engine;
    bool lines;    /* input=lines */
    void *storage; /* what spec_free releases */
} spec;

/* Touches no file, except to see whether text with a comma in it is one file's name. */
TT_MUST_CHECK bool spec_parse(const char *text, spec *parsed, problem *refusal);
void spec_free(spec *parsed);

/* The share of the progress that reading takes, where a build follows. */
#define SPEC_READING_SHARE 0.03

/* How to load. Starts as {0}. */
typedef struct spec_loading {
    const tt_control *control; /* progress runs from 0 to 1 over the whole load */
    memory_account memory;     /* claimed for the sequences and the build's peak, or the index */
    uint64_t max_memory;       /* as in tt_build_options */
    /* Both may be NULL. `warn` hears what was guessed in the files; `planned`, that a build starts.
     */
    void (*warn)(void *context, const tt_warning *warning);
    void (*planned)(void *context, const tt_sequences *sequences, const tt_build_plan *plan);
    void *context;
} spec_loading;

/* Opens the index, or reads the sequences and builds. A refusal names the file. An index must be
 * the only file, and options that contradict it are refused. */
TT_MUST_CHECK bool spec_load(const spec *source, const spec_loading *how, tt_reference **reference,
                             problem *refusal);

/* Whether `path` is a regular file that starts as an index does. */
bool spec_file_is_index(const char *path);

/* Whether it is one or is named *.tti. Such a file is never taken for text, however damaged. */
bool spec_file_is_meant_as_index(const char *path);

/* The last part of `path`, less known compression and format suffixes: "a/k12.v2.fa.gz" gives
 * "k12.v2". Returns its start within `path`, and stores its length. */
const char *spec_file_stem(const char *path, size_t *length);

#endif
