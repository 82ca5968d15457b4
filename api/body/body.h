/* Turns bytes into sequences, whatever form they take: an upload, a start-up reference or a file on
 * the command line. The result is the same wherever the chunks are cut. */
#ifndef API_BODY_BODY_H
#define API_BODY_BODY_H

#include <telltale.h>

#include "api/base/limits.h"
#include "api/base/problem.h"

typedef struct body body;

typedef enum body_role {
    BODY_TARGETS,   /* targets, against a reference whose alphabet is known */
    BODY_REFERENCE, /* a reference alone */
    BODY_COMPARE,   /* both: JSON or multipart */
} body_role;

typedef struct body_options {
    body_role role;
    tt_alphabet alphabet;
    uint64_t opening;         /* the positions of each file's opening, which no batch ends in */
    bool lines;               /* input=lines */
    bool streams_reference;   /* BODY_REFERENCE in batches, which keep no genes */
    uint64_t size_hint;       /* the bytes expected, or 0 */
    const char *content_type; /* of an upload, or NULL; only a form's boundary is taken from it */
    request_limits limits;
    memory_account memory;
} body_options;

TT_MUST_CHECK bool body_new(const body_options *options, body **input, problem *refusal);

/* A body is one or more files, each begun, fed and ended. `name` names the sample and appears in
 * refusals; it is NULL for an upload. After a refusal, only body_free may be called. */
TT_MUST_CHECK bool body_begin_file(body *input, const char *name, problem *refusal);
TT_MUST_CHECK bool body_feed(body *input, const void *bytes, size_t size, problem *refusal);
TT_MUST_CHECK bool body_end_file(body *input, problem *refusal);

/* Before body_begin_file: the next file, with all its parts that have no name, belongs to `sample`.
 * `in_turn` promises that the files of each sample follow one another. */
void body_join_sample(body *input, const char *sample, bool in_turn);

/* Whether every sample so far has ended where the next began, as far as can be known before the
 * end. Once false, as for JSON or a form that names its parts, it stays so. */
bool body_has_samples_in_turn(const body *input);

/* Whether any file so far was a form, with files of its own. */
bool body_has_had_form(const body *input);

/* For BODY_TARGETS or `streams_reference`, between feeds: hands over the complete records read so
 * far, or NULL while they hold fewer than `least` positions. Ranks, samples and warnings carry on
 * from batch to batch. */
TT_MUST_CHECK bool body_take(body *input, uint64_t least, tt_sequences **batch, problem *refusal);

/* Of the file being read. */
bool body_is_form(const body *input);

/* For scanning what has been read so far. It lives as long as the body. */
const tt_reader *body_reader(const body *input);

/* Hands over what is left. The side that the role lacks is set to NULL. */
TT_MUST_CHECK bool body_finish(body *input, tt_sequences **reference, tt_sequences **targets,
                               problem *refusal);

/* Returns false. For one that streams, only the caller can tell. */
bool body_refuse_empty_reference(problem *refusal);

void body_free(body *input);

#endif
