/* What one request may ask for. 0 means no limit. A refusal names the limit and its flag. */
#ifndef API_LIMITS_H
#define API_LIMITS_H

#include <stdint.h>

#include "api/problem.h"

typedef struct request_limits {
    uint64_t max_body;       /* --max-body: bytes, after decompression */
    uint64_t max_json;       /* --max-json: bytes of a JSON body */
    uint64_t max_json_depth; /* --max-json-depth */
    uint64_t max_records;    /* --max-records */
    uint64_t max_answer;     /* --max-answer: bytes */
    uint64_t max_compare;    /* --max-compare: positions of a one-off reference */
} request_limits;

/* One request's share of the memory budget. With a NULL `claim`, there is no budget. */
typedef struct memory_account {
    /* Asks for `bytes` more, before they are allocated, until the request ends. May block. */
    bool (*claim)(void *context, uint64_t bytes, problem *refusal);
    void *context;
} memory_account;

static inline bool memory_claim(const memory_account *account, uint64_t bytes, problem *refusal)
{
    return !account->claim || account->claim(account->context, bytes, refusal);
}

#endif
