/* What a view is. Each defines one view_spec in a file of its own, and has a line in table.c. The
 * routes, the flags, the help, the choice of format and the refusals follow from that.
 *
 *   bytes -> reader -> batches -> scan -> occurrences -> begin, take..., finish -> write
 *
 * The three flows differ in how the batches are cut, and in what becomes of them:
 *
 *   holds its targets   begin take finish write                      one batch, which is all
 *   writes rows         begin take finish write, begin take ...      the answers go end to end
 *   keeps totals        begin take take ... take finish write        a batch is freed once taken
 *
 * Any view may be given all its targets as one batch, and must give the same bytes. */
#ifndef API_VIEWS_VIEW_H
#define API_VIEWS_VIEW_H

#include "api/query/options.h"
#include "api/result/work.h"
#include "api/write/writer.h"

typedef enum view_flow { FLOW_HOLDS_TARGETS, FLOW_WRITES_ROWS, FLOW_KEEPS_TOTALS } view_flow;

typedef bool view_step(const view_work *work);

/* Any function but `write` may be NULL. */
typedef struct view_spec {
    const char *name;

    /* ---- What may be asked of it ---- */
    const format_spec *const *formats; /* over HTTP, the first is the default */
    const format_spec *command_format; /* the default of `scan`, if it is another */
    /* If its FORMAT_OWN shares nothing with the rest: the view that takes over, once the options
     * are parsed. */
    const struct view_spec *in_own_format;
    const option_spec *const *options; /* in groups; `format` goes without saying */
    bool pairs;          /* the default of that option, which is among input_options */
    bool is_of_variants; /* it places samples on the reference, so `records` is auto by default */
    void (*preset)(parsed_query *query);                /* sets the defaults that are its own */
    const char *(*conflict)(const parsed_query *query); /* as query_conflict, for its own options */
    /* Refuses references that it cannot work with, before any target is read. */
    bool (*check)(const named_reference *references, size_t count, problem *refusal);

    /* ---- What it accumulates, in findings->state ---- */
    /* Without it the view holds its targets. So it does for a window; for an order, if it writes
     * rows; and for a filter that counts words, unless it `tallies_words`. */
    view_flow (*flow)(const parsed_query *query);
    bool tallies_words;    /* it needs only the words of distinct.h, which applies those filters */
    tt_unit unit;          /* what `contains` and the window keep or drop as a whole */
    bool reads_references; /* they are then in the findings, for the writer too */
    size_t state_size;     /* it starts as zeros */
    /* Whether the calls at their default options would do, in place of the targets. */
    bool (*needs_only_calls)(const parsed_query *query);
    view_step *begin;
    /* Whether the next batch can do without its occurrences. Its `found` is then NULL. */
    bool (*skips_scan)(const view_findings *findings);
    view_step *take;   /* findings->targets and ->found, which is narrowed; a batch may be empty */
    view_step *finish; /* the last batch is still there, and the reader's warnings are in */
    void (*clear)(void *state); /* frees what the state points to, after any of those steps */

    /* ---- How it is written; perhaps twice, first to measure it ---- */
    writer_step *write;
    size_t writer_size; /* of answer_writer.own */
} view_spec;

/* A `flow` for a view that keeps totals whatever is asked. */
view_flow always_keeps_totals(const parsed_query *query);

#define FORMATS(...) ((const format_spec *const[]){__VA_ARGS__, NULL})
#define OPTIONS(...) ((const option_spec *const[]){__VA_ARGS__, NULL})

#endif
