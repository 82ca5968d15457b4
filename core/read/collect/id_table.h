/* Finding an id that two records share, by 64-bit fingerprints. */
#ifndef CORE_READ_COLLECT_ID_TABLE_H
#define CORE_READ_COLLECT_ID_TABLE_H

#include "core/base/block.h"

/* Starts as {0}. */
typedef struct id_table {
    block slots;
    size_t count;
} id_table;

/* At most what the table takes for each id that it remembers. */
enum { ID_TABLE_BYTES = 32 };

/* Remembers the ids of the first `records` of `set`, until the table holds `most`. Sets *repeated
 * to the first record whose id was already there, or else to SIZE_MAX. False for lack of memory. */
TT_MUST_CHECK bool id_table_add(id_table *table, const tt_sequences *set, size_t records,
                                size_t most, size_t *repeated);

#endif
