/* Where the parsers put what they find. It knows the place in the input, and so words every warning
 * and refusal. While its alphabet is TT_ALPHABET_AUTO, it only counts letters.
 *
 *     begin_file -> { open -> append... -> close }... -> end_file
 *                               |
 *          alphabet unknown     +-> the side's census -> guess_alphabet
 *          alphabet known       +-> the side's set ----> take_batch, take_rest
 *
 * A set is checked as it is taken: for ids that repeat, and for DNA that was read as protein. */
#ifndef CORE_READ_COLLECT_COLLECTOR_H
#define CORE_READ_COLLECT_COLLECTOR_H

#include "core/base/error.h"
#include "core/read/collect/census.h"
#include "core/read/collect/id_table.h"
#include "core/sequence/set.h"

enum { SIDE_COUNT = 2, NAME_CAPACITY = 256, LONGEST_ID = 4000 };

typedef struct side {
    tt_sequences *set; /* NULL until it is needed */
    id_table ids;
    bool repeats_ids;
    bool annotated; /* one of its files only annotates the others */
    bool reserved;  /* the size hint has been used */
    census counts;
    block tallies;      /* a base_tally for each sample of protein */
    size_t file_sample; /* of the file being read; SIZE_MAX until it has a record here */
} side;

/* Of the first records of a file. */
typedef struct opening_size {
    size_t records;
    uint64_t positions;
} opening_size;

typedef struct collector {
    const tt_read_options *options;
    tt_error *error;
    tt_alphabet alphabet;
    side sides[SIDE_COUNT];
    uint64_t records;
    size_t last_number;      /* that told a sample from another of its name */
    uint64_t expected_bytes; /* of text, or 0 */
    bool unusual_ids;        /* one has a character beyond ASCII */
    bool streams_reference;  /* in batches, so features matter only where they tell of circles */
    opening_size kept_whole; /* as tt_reader_keep_openings has it */

    /* The file being read. */
    side *side;
    char name[NAME_CAPACITY];
    char sample[NAME_CAPACITY]; /* empty if the file is a sample by itself */
    uint64_t line;              /* 0 outside a file */
    uint64_t file_records;
    opening_size opening; /* its closed targets, until they reach `kept_whole` */
    bool only_annotates;  /* it is a GFF3 with no sequence */

    /* The record being read. */
    bool open;
    bool loose;             /* no header says that it is a sequence */
    bool dots_are_no_calls; /* it is a read */
    uint64_t symbols;
} collector;

void collector_begin_file(collector *sink, tt_side which, const char *name);
TT_MUST_CHECK tt_status collector_end_file(collector *sink);

/* An empty `id` stands for the rank, and a NULL `sample` for the file. */
TT_MUST_CHECK tt_status collector_open(collector *sink, const char *sample, slice id);
TT_MUST_CHECK tt_status collector_close(collector *sink);

/* Notes that the open record is circular, if it is a reference's: a target is read as given. */
TT_MUST_CHECK tt_status collector_mark_circular(collector *sink);

static inline bool collector_reads_reference(const collector *sink)
{
    return sink->side == &sink->sides[TT_SIDE_REFERENCE];
}

static inline bool collector_awaits_opening(const collector *sink)
{
    return sink->opening.records < sink->kept_whole.records &&
           sink->opening.positions < sink->kept_whole.positions;
}

/* Takes `size` bytes off the end of the open record's id. */
void collector_shorten_id(collector *sink, size_t size);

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
#define REFUSE_WITH(sink, remedy, status, ...)                                                     \
    (collector_describe(sink, status, __VA_ARGS__), error_advise((sink)->error, remedy), (status))

TT_MUST_CHECK tt_status collector_refuse_glued_header(collector *sink);
TT_MUST_CHECK tt_status collector_refuse_lone_annotation(collector *sink);

/* ---- guess.c ---- */

/* The alphabet of what has been counted. Refuses DNA on one side against protein on the other. */
TT_MUST_CHECK tt_status collector_guess_alphabet(collector *sink, tt_alphabet *alphabet);

/* After the last record. Refuses text against a side that has turned out to be DNA or protein. */
TT_MUST_CHECK tt_status collector_check_guess(collector *sink);

/* ---- batch.c ---- */

TT_MUST_CHECK tt_status collector_refuse_mixed_alphabets(collector *sink, tt_side dna);

/* As tt_reader_take_reference, tt_reader_take and tt_reader_finish. */
TT_MUST_CHECK tt_status collector_take_reference(collector *sink, uint64_t least, bool in_file,
                                                 tt_sequences **batch);
TT_MUST_CHECK tt_status collector_take_batch(collector *sink, uint64_t least, tt_sequences **batch);
TT_MUST_CHECK tt_status collector_take_rest(collector *sink, tt_sequences **reference,
                                            tt_sequences **targets);

/* ---- Memory ---- */

uint64_t collector_memory(const collector *sink);
void collector_free(collector *sink);

#endif
