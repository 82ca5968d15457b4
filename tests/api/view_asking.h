/* Asks for a view as a route would, with no daemon, and reads the whole answer. */
#ifndef TESTS_API_VIEW_ASKING_H
#define TESTS_API_VIEW_ASKING_H

#include "api/driver/evaluate.h"
#include "api/request/parse.h"
#include "tests/support/random.h"

typedef struct view_reply {
    char *text; /* NULL after a refusal */
    size_t size;
    bool truncated;
    char warnings[256]; /* their codes, each followed by a space */
    problem refusal;
} view_reply;

/* Parses `view?name=value&...`, in which nothing is escaped. */
bool parse_request(const char *request, bool builds, const char *accept, parsed_query *parsed,
                   problem *refusal);
parsed_query valid_request(const char *request, bool builds);

/* A max_answer that nothing here reaches, so that sizes are measured and checked. */
#define ROOMY ((request_limits){.max_answer = UINT64_C(1) << 40})

/* Reads and frees `result`, in chunks of sizes drawn from `random`, or large ones if it is NULL. */
view_reply read_answer(answer *result, rng *random);

/* With the samples that they have. The caller frees it. */
sample_grouping *grouping_of(const tt_sequences *targets);

/* This and the next take over the sets. */
view_reply ask_named(const char *request, request_limits limits, const named_reference *references,
                     size_t count, tt_sequences *targets, rng *random);
view_reply ask_compare(const char *request, request_limits limits, tt_sequences *reference,
                       tt_sequences *targets);

/* Records [first, end) of `set`, with their names. */
tt_sequences *copy_records(const tt_sequences *set, size_t first, size_t end);
tt_sequences *copy_of(const tt_sequences *set);

/* The caller frees these strings. */
char *spelled(const tt_sequences *set, size_t record, uint64_t start, uint64_t end);
char *repeated(const char *unit, size_t times);
char *reverse_complement(const char *bases);

#endif
