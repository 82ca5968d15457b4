/* The options of a request as flags: min_count=2 is --min-count 2. */
#ifndef SERVER_CLI_QUERY_FLAGS_H
#define SERVER_CLI_QUERY_FLAGS_H

#include "api/query.h"
#include "server/cli/arguments.h"

/* Fills `group` with a flag for each option that one of `views` takes, and its end. */
void query_flags_list(unsigned views, flag group[MOST_OPTIONS + 1]);

/* The query that those of the given flags make. BED is the default where the view has it. */
TT_MUST_CHECK bool query_flags_parse(view which, const arguments *given, query *parsed,
                                     problem *refusal);

#endif
