#include "api/base/rows.h"

#include <stdlib.h>
#include <string.h>

bool rows_extend(row_table *table, size_t count, size_t row_size, const memory_account *memory,
                 problem *refusal)
{
    if (count <= table->count)
        return true;
    if (count > table->capacity) {
        size_t capacity = count > 2 * table->capacity ? count : 2 * table->capacity;
        if (!memory_claim(memory, capacity * row_size, refusal))
            return false;
        void *grown = realloc(table->rows, capacity * row_size);
        if (!grown)
            return problem_no_memory(refusal);
        memory_release(memory, table->capacity * row_size);
        *table = (row_table){grown, table->count, capacity};
    }
    memset((char *)table->rows + table->count * row_size, 0, (count - table->count) * row_size);
    table->count = count;
    return true;
}
