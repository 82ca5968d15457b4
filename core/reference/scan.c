/* Cuts the targets into pieces, has the engine scan them on all threads, and stitches them.
 *
 * Being specific is a property of the word alone, so a scan that starts at a cut finds exactly the
 * occurrences that start at or after it. Stitching adds those that lie across the cuts. */
#include <stdatomic.h>
#include <stdlib.h>

#include "core/base/choices.h"
#include "core/base/error.h"
#include "core/base/work.h"
#include "core/reference/reference.h"
#include "core/result/occurrences.h"

enum {
    /* A cut costs about as much as 300 letters in a lane, and a long piece leaves lanes idle at
     * the end. */
    SHORTEST_PIECE = 128,
    LONGEST_PIECE = 16384,
    LEAST_FOR_A_THREAD = 1 << 16,
    PIECES_BETWEEN_REPORTS = 32,
};

typedef struct shared_scan {
    const engine *engine;
    scan_job job;
    const tt_control *control;
    scan_piece *pieces;
    size_t piece_count;
    atomic_size_t next_piece;
    bool cancelled;
} shared_scan;

struct piece_source {
    shared_scan *scan;
    bool reports; /* the caller's thread does */
    size_t taken;
};

scan_piece *piece_source_next(piece_source *source)
{
    shared_scan *scan = source->scan;
    size_t piece = atomic_fetch_add(&scan->next_piece, 1);
    if (piece >= scan->piece_count)
        return NULL;
    if (source->reports && ++source->taken % PIECES_BETWEEN_REPORTS == 0 &&
        !work_continues(scan->control, (double)piece / (double)scan->piece_count)) {
        scan->cancelled = true;
        atomic_store(&scan->next_piece, scan->piece_count);
        return NULL;
    }
    return &scan->pieces[piece];
}

static void scan_on_thread(void *context, unsigned worker)
{
    piece_source source = {.scan = context, .reports = worker == 0};
    source.scan->engine->scan_pieces(&source.scan->job, &source);
}

/* Gives every lane the same number of pieces. An odd multiple of 64 keeps the lanes' places in the
 * targets from sharing a set of the cache. */
static uint64_t usual_piece_length(uint64_t size, unsigned threads)
{
    uint64_t each_lane = size / ((uint64_t)threads * SCAN_LANES) + 1;
    uint64_t length = each_lane / (each_lane / LONGEST_PIECE + 1);
    return length < SHORTEST_PIECE ? SHORTEST_PIECE : ((length + 63) / 64 | 1) * 64;
}

static bool cut_pieces(shared_scan *scan, uint64_t length)
{
    uint64_t size = scan->job.targets.size;
    scan->piece_count = (size + length - 1) / length;
    scan->pieces = calloc(scan->piece_count + 1, sizeof *scan->pieces);
    for (size_t i = 0; scan->pieces && i < scan->piece_count; i++) {
        scan->pieces[i].begin = i * length;
        scan->pieces[i].end = i + 1 < scan->piece_count ? (i + 1) * length : size;
    }
    return scan->pieces != NULL;
}

static tt_status mark_occurrences(shared_scan *scan, uint64_t piece_length, tt_error *error)
{
    uint64_t size = scan->job.targets.size;
    unsigned threads = work_threads(scan->control);
    if (piece_length == 0 && size / LEAST_FOR_A_THREAD < threads)
        threads = size < LEAST_FOR_A_THREAD ? 1 : (unsigned)(size / LEAST_FOR_A_THREAD);
    if (!cut_pieces(scan, piece_length ? piece_length : usual_piece_length(size, threads)))
        return FAIL_NO_MEMORY(error);

    work_together(threads, scan_on_thread, scan);
    for (size_t i = 1; i < scan->piece_count && !scan->cancelled; i++) {
        scan->engine->stitch(&scan->job, scan->pieces[i - 1].last, &scan->pieces[i]);
        scan->cancelled = i % PIECES_BETWEEN_REPORTS == 0 && !work_continues(scan->control, 1);
    }
    free(scan->pieces);
    if (scan->cancelled)
        return FAIL_CANCELLED(error);
    if (!occurrences_seal(scan->job.found))
        return FAIL(error, TT_MALFORMED, "index_damaged",
                    "The reference's index contradicts itself. Build it again from its sequences.");
    return TT_OK;
}

tt_status reference_scan(const tt_reference *reference, const tt_sequences *targets,
                         uint64_t piece_length, const tt_control *control, tt_occurrences **found,
                         tt_error *error)
{
    shared_scan scan = {.engine = reference->engine,
                        .job = {&reference->index, sequences_letters(targets), NULL},
                        .control = control};
    tt_status status =
        check_same_alphabet(reference->info.alphabet, scan.job.targets.alphabet, error);
    if (status == TT_OK)
        status = occurrences_new(targets, &scan.job.found, error);
    if (status == TT_OK)
        status = mark_occurrences(&scan, piece_length, error);
    if (status == TT_OK)
        *found = scan.job.found;
    else
        tt_occurrences_free(scan.job.found);
    return status;
}

tt_status tt_scan(const tt_reference *reference, const tt_sequences *targets,
                  tt_occurrences **found, tt_error *error)
{
    return reference_scan(reference, targets, 0, NULL, found, error);
}

static tt_status check_members(const tt_reference *const *references, size_t count, tt_error *error)
{
    if (count == 0)
        return FAIL(error, TT_INVALID_ARGUMENT, "no_reference", "A union needs a reference.");
    for (size_t i = 1; i < count; i++)
        if (references[i]->info.alphabet != references[0]->info.alphabet ||
            references[i]->info.strands != references[0]->info.strands)
            return FAIL(error, TT_UNUSABLE, "union_mismatch",
                        "References 1 and %zu of the union differ in alphabet or in strands. Build "
                        "them with the same options.",
                        i + 1);
    return TT_OK;
}

tt_status tt_scan_union(const tt_reference *const *references, size_t count,
                        const tt_sequences *targets, const tt_control *control,
                        tt_occurrences **found, tt_error *error)
{
    tt_occurrences *united = NULL;
    tt_status status = check_members(references, count, error);
    for (size_t i = 0; i < count && status == TT_OK; i++) {
        work_stage stage;
        const tt_control *share = work_stage_begin(&stage, control, (double)i / (double)count,
                                                   (double)(i + 1) / (double)count);
        tt_occurrences *member = NULL;
        status = reference_scan(references[i], targets, 0, share, i ? &member : &united, error);
        if (member)
            status = occurrences_unite(united, member, error);
        tt_occurrences_free(member);
    }
    if (status == TT_OK)
        *found = united;
    else
        tt_occurrences_free(united);
    return status;
}
