/* The folder of --data-dir, laid out as docs/live-references.md describes. Each change takes effect
 * by one rename or unlink, and is on the disk when its function returns. */
#ifndef SERVER_REFERENCES_DATA_DIR_H
#define SERVER_REFERENCES_DATA_DIR_H

#include <limits.h>

#include "api/problem.h"

typedef struct data_dir data_dir;

/* Makes what is missing, locks the folder against other daemons, and clears what a crash left. */
TT_MUST_CHECK bool data_dir_open(const char *path, data_dir **store, problem *refusal);
void data_dir_close(data_dir *store);

/* The folder that holds NAME.tti for each stored reference. */
const char *data_dir_references(const data_dir *store);

/* Whether a DELETE removed this reference of the settings. */
bool data_dir_hides(const data_dir *store, const char *name);

typedef struct staged_index {
    char path[PATH_MAX];
} staged_index;

/* Writes an index that has no name yet, to be kept or discarded. Any thread may call it. */
TT_MUST_CHECK bool data_dir_stage(data_dir *store, const tt_reference *reference,
                                  staged_index *staged, problem *refusal);
void data_dir_discard(const staged_index *staged);

/* One thread at a time. With `hide`, data_dir_hides is true from then on. */
TT_MUST_CHECK bool data_dir_keep(data_dir *store, const staged_index *staged, const char *name,
                                 problem *refusal);
TT_MUST_CHECK bool data_dir_remove(data_dir *store, const char *name, bool hide, problem *refusal);

#endif
