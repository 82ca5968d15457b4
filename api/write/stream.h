/* Findings as an answer that can be read in chunks of any size. */
#ifndef API_WRITE_STREAM_H
#define API_WRITE_STREAM_H

#include "api/view/findings.h"

/* Takes over `seen`, on failure too. Under a max_answer, the answer is measured first, in time that
 * does not grow with the length of its words; without one, its size is left unknown. */
TT_MUST_CHECK bool stream_answer(const evaluation *how, findings *seen, answer **result,
                                 problem *refusal);

#endif
