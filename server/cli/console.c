#include "server/cli/console.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>

#include "api/text.h"
#include "server/settings/quantity.h"
#include "server/work/cpus.h"

enum { MOST_THREADS = 4096 };

const flag console_flags[] = {
    {"threads", "N", "threads that compute; by default, the CPUs allowed", 't', false},
    {"max_memory", "SIZE", "such as 16G; by default, the memory available", 0, false},
    {"quiet", NULL, "print only warnings and errors on standard error", 'q', false},
    {0},
};

bool console_open(console *self, const arguments *given, problem *refusal)
{
    const char *threads = arguments_value(given, "threads");
    const char *memory = arguments_value(given, "max_memory");
    uint64_t count = 0;
    if (threads && (!count_parse(threads, &count) || count > MOST_THREADS))
        return problem_set(refusal, 400, "usage",
                           "--threads takes a number up to %d, not \"%.64s\".", MOST_THREADS,
                           threads);
    if (memory && !size_parse(memory, &self->max_memory))
        return problem_set(refusal, 400, "usage",
                           "--max-memory takes a size such as 16G, not \"%.64s\".", memory);
    self->quiet = arguments_value(given, "quiet") != NULL;
    self->bar = progress_bar_new(!self->quiet);
    self->control =
        (tt_control){count ? (unsigned)count : usable_cpus(), progress_bar_report, &self->bar};
    /* Past `ulimit -f` a write then fails with a message, as on a full disk. A closed pipe ends the
     * process in silence, as it ends any filter. */
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_DFL);
    return true;
}

void console_say(console *self, const char *format, ...)
{
    char line[2048];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    text_make_printable(line);
    progress_bar_clear(&self->bar);
    fprintf(stderr, "telltale: %s\n", line);
}

void console_warn(console *self, const tt_warning *warning)
{
    console_say(self, "warning: %s [%s]", warning->message, warning->code);
}

exit_code console_fail(console *self, const problem *refusal)
{
    console_say(self, "error: %s [%s]", refusal->detail, refusal->code);
    return EXIT_FAILED;
}

exit_code console_misused(console *self, const problem *refusal)
{
    console_say(self, "%s", refusal->detail);
    fprintf(stderr, "Try 'telltale %s --help'.\n", self->command);
    return EXIT_USAGE;
}

static void warn_of_reference(void *self, const tt_warning *warning)
{
    console_say(self, "warning, of a reference: %s [%s]", warning->message, warning->code);
}

static void begin_build(void *context, const tt_sequences *sequences, const tt_build_plan *plan)
{
    console *self = context;
    if (self->bar.enabled && tt_sequences_length(sequences) > TT_SMALL_REFERENCE)
        console_say(self, "indexing with the %s engine, in about %s of memory",
                    tt_engine_name(plan->engine),
                    size_text(plan->peak_bytes + tt_sequences_bytes(sequences)).text);
    progress_bar_begin(&self->bar, "Indexing", SPEC_READING_SHARE, 1);
}

bool console_load(console *self, const spec *source, uint64_t reserved, tt_reference **reference,
                  problem *refusal)
{
    spec_loading how = {.control = &self->control,
                        .warn = warn_of_reference,
                        .planned = begin_build,
                        .context = self};
    if (self->max_memory)
        how.max_memory = self->max_memory > reserved ? self->max_memory - reserved : 1;
    progress_bar_begin(&self->bar, "Reading", 0,
                       spec_file_is_index(source->files[0]) ? 1 : SPEC_READING_SHARE);
    bool loaded = spec_load(source, &how, reference, refusal);
    progress_bar_clear(&self->bar);
    return loaded;
}
