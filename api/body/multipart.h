/* Splits multipart/form-data as it arrives. The boundary is taken from the body's first line. */
#ifndef API_BODY_MULTIPART_H
#define API_BODY_MULTIPART_H

#include "api/problem.h"

typedef struct multipart multipart;

typedef struct part_handlers {
    /* `filename` is empty if the part has none. */
    bool (*begin)(void *context, const char *name, const char *filename, problem *refusal);
    bool (*feed)(void *context, const void *bytes, size_t size, problem *refusal);
    bool (*end)(void *context, problem *refusal);
} part_handlers;

typedef enum multipart_verdict {
    MULTIPART_NO,
    MULTIPART_YES,
    MULTIPART_UNDECIDED
} multipart_verdict;

/* This many bytes always decide. */
enum { MULTIPART_HEAD_SIZE = 256 };

/* Whether a body that starts so is a form. A verdict never changes as more bytes come. */
multipart_verdict multipart_recognise(const char *head, size_t size);

/* For a body whose `head` was recognised; it is still to be fed. NULL for lack of memory. */
multipart *multipart_new(const char *head, const part_handlers *handlers, void *context);

TT_MUST_CHECK bool multipart_feed(multipart *form, const char *bytes, size_t size,
                                  problem *refusal);
TT_MUST_CHECK bool multipart_end(const multipart *form, problem *refusal);
void multipart_free(multipart *form);

#endif
