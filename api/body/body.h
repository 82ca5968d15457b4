/* Turns bytes into sequences, whatever form they take: an upload, a start-up reference or a file on
 * the command line. The result is the same wherever the chunks are cut. */
#ifndef API_BODY_BODY_H
#define API_BODY_BODY_H

#include <telltale.h>

#include "api/limits.h"
#include "api/problem.h"

typedef struct body body;

typedef enum body_role {
    BODY_TARGETS,   /* targets, against a reference whose alphabet is known */
    BODY_REFERENCE, /* a reference alone */
    BODY_COMPARE,   /* both: JSON or multipart */
} body_role;

typedef struct body_options {
    body_role role;
    tt_alphabet alphabet;
    bool lines;         /* input=lines */
    uint64_t size_hint; /* the bytes expected, or 0 */
    request_limits limits;
    memory_account memory;
} body_options;

TT_MUST_CHECK bool body_new(const body_options *options, body **input, problem *refusal);

/* A body is one or more files, each begun, fed and ended. `name` names the sample and appears in
 * refusals; it is NULL for an upload. After a refusal, only body_free may be called. */
TT_MUST_CHECK bool body_begin_file(body *input, const char *name, problem *refusal);
TT_MUST_CHECK bool body_feed(body *input, const void *bytes, size_t size, problem *refusal);
TT_MUST_CHECK bool body_end_file(body *input, problem *refusal);

/* For BODY_TARGETS, between feeds: hands over the complete records read so far, or NULL while they
 * hold fewer than `least` positions. Ranks, samples and warnings carry on from batch to batch. A
 * form is held to its end, since only then is it known whether it has several samples. */
TT_MUST_CHECK bool body_take(body *input, uint64_t least, tt_sequences **batch, problem *refusal);

/* For scanning what has been read so far. It lives as long as the body. */
const tt_reader *body_reader(const body *input);

/* Hands over what is left. The side that the role lacks is set to NULL. */
TT_MUST_CHECK bool body_finish(body *input, tt_sequences **reference, tt_sequences **targets,
                               problem *refusal);

void body_free(body *input);

#endif
