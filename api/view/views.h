/* From the occurrences of a scan to what a view lists. */
#ifndef API_VIEW_VIEWS_H
#define API_VIEW_VIEWS_H

#include "api/view/findings.h"

/* One evaluation under way. A function that takes it returns false once `refusal` is set. */
typedef struct view_work {
    const evaluation *how;
    findings *seen;
    batch_series *series;
    problem *refusal;
} view_work;

enum { LIST_BATCH = 256 };

/* Asks now and then, for a loop at `step` of `steps`, whether the work is still wanted. */
TT_MUST_CHECK bool still_wanted(const tt_control *control, uint64_t step, uint64_t steps,
                                problem *refusal);

/* Applies the filters and the window, and adds to the series' totals. */
TT_MUST_CHECK bool narrow_occurrences(const view_work *work);

/* Each sets the count and the page, and computes what its writer needs. */
TT_MUST_CHECK bool prepare_view(const view_work *work);
TT_MUST_CHECK bool prepare_regions(const view_work *work);
TT_MUST_CHECK bool prepare_summary(const view_work *work);

TT_MUST_CHECK bool list_words(const view_work *work);

/* These set `order`. Ties keep their natural order. */
TT_MUST_CHECK bool order_words(const view_work *work);
TT_MUST_CHECK bool order_regions(const view_work *work);

/* The warnings of the sets that were read, and then those that explain an empty or a huge answer.
 * `reference` is NULL unless it came with the request. */
TT_MUST_CHECK bool add_warnings(const view_work *work, const tt_sequences *reference);

/* Returns false. */
bool refuse_answer_size(const evaluation *how, uint64_t least_size, problem *refusal);

#endif
