/* Which references the daemon starts with, and where each comes from. */
#ifndef SERVER_REFERENCES_SOURCES_H
#define SERVER_REFERENCES_SOURCES_H

#include "api/catalogue.h"
#include "server/cli/spec.h"
#include "server/references/data_dir.h"
#include "server/settings/settings.h"

typedef enum source_origin { FROM_EXAMPLE, FROM_SPEC, FROM_FOLDER, FROM_STORE } source_origin;

typedef struct reference_source {
    struct reference_source *next;
    char name[REFERENCE_NAME_SIZE];
    source_origin origin;
    bool configured; /* the settings ask for this name */
    bool hidden;     /* but a DELETE removed it */
    spec files;      /* has none for an example */
    char *path;      /* the one file of a folder or the store, to which `files` points */
    arrival *coming; /* while it loads */
} reference_source;

typedef struct source_list {
    reference_source *first;
    reference_source *postponed; /* only while they are gathered */
} source_list;

/* Checks names, clashes, and that the files can be read. `store` may be NULL. Call sources_free
 * whatever the result. */
TT_MUST_CHECK bool sources_gather(const settings *given, const data_dir *store, source_list *found,
                                  problem *refusal);
void sources_free(source_list *found);

/* Whether the settings ask for a reference of this name. */
bool sources_configure(const source_list *found, const char *name);

#endif
