/* A table that grows by rows of zeros, within a memory account. */
#ifndef API_BASE_ROWS_H
#define API_BASE_ROWS_H

#include "api/base/limits.h"

/* Starts as {0}; its owner frees `rows`. */
typedef struct row_table {
    void *rows;
    size_t count, capacity;
} row_table;

/* Gives it at least `count` rows, and claims them. The rows may move. */
TT_MUST_CHECK bool rows_extend(row_table *table, size_t count, size_t row_size,
                               const memory_account *memory, problem *refusal);

#endif
