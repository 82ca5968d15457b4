#include "api/samples/opening.h"

/* Only in JSON can records of named samples lie among a file's own. Those of a later file end it.
 */
file_opening opening_of(const tt_sequences *batch, size_t first, uint64_t positions)
{
    size_t file = tt_sequences_get(batch, first).sample, count = tt_sequences_count(batch);
    file_opening opening = {.batch = batch,
                            .has_format_of_reads = tt_sequences_sample_is_reads(batch, file),
                            .is_short = true};
    uint64_t reached = 0;
    for (size_t i = first; i < count && opening.count < OPENING_RECORDS && reached < positions;
         i++) {
        tt_record record = tt_sequences_get(batch, i);
        if (record.sample > file && tt_sequences_sample_file(batch, record.sample))
            break;
        if (record.sample != file)
            continue;
        opening.records[opening.count++] = i;
        opening.is_short &= record.length <= LONGEST_SHORT_READ;
        reached += record.length;
    }
    return opening;
}
