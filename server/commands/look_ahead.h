/* Finds the mates among the files of `scan` before it reads them in earnest. It can then read a
 * sample's files one after another, and print a sample's name with its first row. */
#ifndef SERVER_COMMANDS_LOOK_AHEAD_H
#define SERVER_COMMANDS_LOOK_AHEAD_H

#include "api/body/body.h"
#include "api/samples/mates.h"
#include "server/commands/target_files.h"
#include "server/files/cram.h"

/* Reads the opening of each file whose name is akin to another's, and sets its `library`. It reads
 * none, and leaves *foreseen false, if one of them is a pipe. A file that cannot be read is left to
 * be refused in its turn. */
TT_MUST_CHECK bool look_ahead(target_files *list, const body_options *reading,
                              const cram_options *cram, mate_finder *mates, bool *foreseen,
                              problem *refusal);

#endif
