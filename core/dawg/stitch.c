#include "core/dawg/stitch.h"

/* Carries the true state into the piece until the piece's lane, which began in the initial state,
 * must have caught up with it: at a break, at an occurrence that starts inside the piece, or where
 * a replay of the lane stands in the same state. The replay is what ends the carry early in a
 * reference that holds everything twice; it is given up once the text is faster to follow. */
void dawg_stitch(const engine *kind, run_function *run, const scan_job *job, scan_state entry,
                 scan_piece *piece)
{
    scan_state carried = entry, replayed = {0};
    bool replaying = true;
    uint64_t link_steps = 0;
    for (uint64_t position = piece->begin; position < piece->end; position++) {
        if (replaying && carried.words[0] == replayed.words[0])
            return;
        uint64_t crossed = run(job, &carried, position, piece->end);
        replaying &= crossed == 0;
        position += crossed;
        if (position == piece->end)
            break;

        uint32_t letter = letter_at(&job->targets, position);
        if (letter == BREAK)
            return;
        uint64_t length = kind->step(job->index, &carried, letter, &link_steps);
        if (length > 0 && length <= position + 1 - piece->begin)
            return;
        if (length > 0)
            mark_ending_at(job->found, position, length);
        if (replaying)
            kind->step(job->index, &replayed, letter, &link_steps);
    }
    piece->last = carried;
}
