/* Where the parsers put what they find. It knows the place in the input, and so words every warning
 * and refusal. While its alphabet is TT_ALPHABET_AUTO, it only counts letters. */
#ifndef CORE_READ_COLLECTOR_H
#define CORE_READ_COLLECTOR_H

#include "core/read/census.h"
#include "core/read/id_table.h"
#include "core/sequence/set.h"

enum { SIDE_COUNT = 2, NAME_CAPACITY = 256, LONGEST_ID = 4000 };

typedef struct side {
    tt_sequences *set; /* NULL until it is needed */
    id_table ids;
    bool repeats_ids;
    bool reserved; /* the size hint has been used */
    census counts;
    block tallies;      /* a base_tally for each sample of protein */
    size_t file_sample; /* of the file being read; SIZE_MAX until it has a record here */
} side;

typedef struct collector {
    const tt_read_options *options;
    tt_error *error;
    tt_alphabet alphabet;
    side sides[SIDE_COUNT];
    uint64_t records;
    size_t last_number;      /* that told a sample from another of its name */
    uint64_t expected_bytes; /* of text, or 0 */
    bool unusual_ids;        /* one has a character beyond ASCII */

    /* The file being read. */
    side *side;
    char name[NAME_CAPACITY];
    uint64_t line; /* 0 outside a file */
    uint64_t file_records;

    /* The record being read. */
    bool open;
    bool loose; /* no header says that it is a sequence */
    uint64_t symbols;
} collector;

void collector_begin_file(collector *sink, tt_side which, const char *name);
TT_MUST_CHECK tt_status collector_end_file(collector *sink);

/* An empty `id` stands for the rank, and a NULL `sample` for the file. */
TT_MUST_CHECK tt_status collector_open(collector *sink, const char *sample, slice id);
TT_MUST_CHECK tt_status collector_close(collector *sink);

/* Takes from `text` what set_append takes, and counts the lines. */
TT_MUST_CHECK tt_status collector_append(collector *sink, slice *text, bool by_lines);

/* The current side's set, which is made if need be; NULL, with the error set, if it cannot be. */
tt_sequences *collector_set(collector *sink);

/* Each puts the place and a colon before the message, which therefore starts in lower case. */
__attribute__((format(printf, 4, 5))) void
collector_describe(collector *sink, tt_status status, const char *code, const char *format, ...);
TT_MUST_CHECK tt_status collector_warn(collector *sink, const char *code, const char *message);

/* The same of an earlier line, or with 0 of the record as a whole. */
TT_MUST_CHECK tt_status collector_warn_at(collector *sink, uint64_t line, const char *code,
                                          const char *message);

#define REFUSE(sink, status, ...) (collector_describe(sink, status, __VA_ARGS__), (status))

TT_MUST_CHECK tt_status collector_refuse_glued_header(collector *sink);

uint64_t collector_memory(const collector *sink);
void collector_free(collector *sink);

#endif
