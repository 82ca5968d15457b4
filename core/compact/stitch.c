/* The plain scan, a letter at a time, with which the lanes of scan.c must agree. It carries the
 * true match across a cut until the piece's own scan has caught up with it. */
#include "core/compact/scan.h"
#include "core/result/occurrences.h"

static ALWAYS_INLINE match scan_letter(cpu_level level, const compact_index *index, match current,
                                       unsigned base, uint64_t position, tt_occurrences *found)
{
    match next = extended(level, index, current, base);
    if (next.low < next.high)
        return next;
    while (current.length > 0) {
        current = shortened(level, index, current);
        next = extended(level, index, current, base);
        if (next.low < next.high) {
            occurrences_mark(found, position - next.length, position);
            return next;
        }
    }
    occurrences_mark(found, position, position);
    return current;
}

static ALWAYS_INLINE void stitch(cpu_level level, const scan_job *job, scan_state entry,
                                 scan_piece *piece)
{
    compact_index index = compact_open(job->index);
    const uint8_t *target = job->targets.data;
    match carried = {entry.words[0], entry.words[1], entry.words[2]}, own = empty_match(&index);
    for (uint64_t position = piece->begin; position < piece->end; position++) {
        unsigned base = base_of_byte[target[position]];
        bool same_rows = carried.low == own.low && carried.high == own.high;
        if (base == NOT_A_BASE || same_rows || carried.length <= own.length)
            return;
        carried = scan_letter(level, &index, carried, base, position, job->found);
        own = extended(level, &index, own, base);
    }
    piece->last = state_of_match(carried);
}

#ifdef __x86_64__
TARGET_AVX2 FLATTEN static void stitch_avx2(const scan_job *job, scan_state entry,
                                            scan_piece *piece)
{
    stitch(CPU_AVX2, job, entry, piece);
}
#endif

void compact_stitch(const scan_job *job, scan_state entry, scan_piece *piece)
{
#ifdef __x86_64__
    if (cpu_best() >= CPU_AVX2) {
        stitch_avx2(job, entry, piece);
        return;
    }
#endif
    stitch(CPU_PORTABLE, job, entry, piece);
}
