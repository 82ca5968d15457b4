/* From the bytes of targets to the answer against named references, for `scan` and the daemon
 * alike. It cuts batches where the view's flow allows, and otherwise holds the targets. Until it
 * has cut one, it can scan them while they arrive.
 *
 *   driver_new, then for each chunk: body_feed(driver_body), driver_advance; then driver_finish
 *
 * One thread calls it at a time. After a refusal, only driver_abandon and driver_free may follow.
 */
#ifndef API_DRIVER_DRIVER_H
#define API_DRIVER_DRIVER_H

#include "api/base/answer.h"
#include "api/body/body.h"
#include "api/views/view.h"

typedef struct batch_driver batch_driver;

/* What it points to must outlive the driver. */
typedef struct driver_options {
    const parsed_query *query;
    const named_reference *references;
    size_t reference_count;
    request_limits limits;
    memory_account memory;    /* a view that writes rows only fits its batches to the room */
    uint64_t size_hint;       /* the bytes expected, or 0 */
    const char *content_type; /* of an upload, or NULL */
    bool several_samples;     /* files that are still to come will be samples too */
    mate_finder *foreseen;    /* as in grouping_rules */

    unsigned threads; /* that a batch is made large enough for */
    /* A batch is worked on by a thread of its own while the next is read. `memory`, `write_rows`
     * and the controls must then bear being called from there. */
    bool overlaps;

    /* How the work on this many positions may use the machine. Called before each batch. */
    tt_control (*control)(void *context, uint64_t positions);
    /* Reads the answer for each batch but the last. NULL if no answer can start before the input
     * ends; a view that writes rows then holds its targets. */
    bool (*write_rows)(void *context, answer *rows, problem *refusal);
    void *context;
} driver_options;

/* Refuses at once what the references rule out. */
TT_MUST_CHECK bool driver_new(const driver_options *options, batch_driver **driver,
                              problem *refusal);

view_flow driver_flow(const batch_driver *driver);

/* The caller begins, feeds and ends its files. It lives until driver_finish. */
body *driver_body(batch_driver *driver);

/* After a feed: works on a batch, if one is full. With overlap, a later call reports its failure.
 */
TT_MUST_CHECK bool driver_advance(batch_driver *driver, problem *refusal);

/* For a pause in the input: the held positions that wait to be scanned, and the scan of `size` of
 * them, a multiple of 64. */
uint64_t driver_backlog(const batch_driver *driver);
TT_MUST_CHECK bool driver_scan_early(batch_driver *driver, uint64_t size, const tt_control *control,
                                     problem *refusal);

/* After the last file: the answer, or what `write_rows` has not had of it. It outlives the driver.
 */
TT_MUST_CHECK bool driver_finish(batch_driver *driver, answer **result, problem *refusal);

/* Waits for the batch at work. Its failure, which came earlier in the input, replaces `refusal`. */
void driver_abandon(batch_driver *driver, problem *refusal);

void driver_free(batch_driver *driver);

#endif
