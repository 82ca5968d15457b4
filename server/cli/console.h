/* What `index` and `scan` share: their use of the machine, and all that they say on standard error.
 */
#ifndef SERVER_CLI_CONSOLE_H
#define SERVER_CLI_CONSOLE_H

#include "server/cli/arguments.h"
#include "server/cli/progress_bar.h"
#include "server/cli/spec.h"
#include "server/commands.h"

typedef struct console {
    const char *command;
    bool quiet;
    uint64_t max_memory; /* 0 for what is available */
    progress_bar bar;
    tt_control control; /* reports to `bar`, so a console never moves */
} console;

/* --threads, --max-memory and --quiet. */
extern const flag console_flags[];

/* Takes up those flags, in a console of which only `command` is set. */
TT_MUST_CHECK bool console_open(console *self, const arguments *given, problem *refusal);

/* One line. Control characters are shown as '?', so that a file's text cannot drive the terminal.
 */
__attribute__((format(printf, 2, 3))) void console_say(console *self, const char *format, ...);

void console_warn(console *self, const tt_warning *warning);
exit_code console_fail(console *self, const problem *refusal);
exit_code console_misused(console *self, const problem *refusal);

/* spec_load with a progress bar and warnings. `reserved` bytes of --max-memory are taken already.
 */
TT_MUST_CHECK bool console_load(console *self, const spec *source, uint64_t reserved,
                                tt_reference **reference, problem *refusal);

#endif
