#include "server/references/start_up.h"

#include <inttypes.h>
#include <string.h>

#include "api/body/body.h"
#include "server/embedded.h"
#include "server/references/building.h"
#include "server/settings/quantity.h"
#include "server/work/clock.h"

static bool read_example(const char *name, tt_sequences **sequences, problem *refusal)
{
    bool is_paper = strcmp(name, "paper") == 0;
    const embedded_file *lambda = embedded_find("examples/", "lambda.fa");
    const char *text = is_paper ? "abbab" : lambda->start;
    size_t size = is_paper ? strlen(text) : (size_t)(lambda->end - text);
    body_options options = {.role = BODY_REFERENCE,
                            .alphabet = is_paper ? TT_ALPHABET_TEXT : TT_ALPHABET_DNA};
    body *input;
    if (!body_new(&options, &input, refusal))
        return false;
    tt_sequences *no_targets;
    bool read = body_begin_file(input, NULL, refusal) && body_feed(input, text, size, refusal) &&
                body_end_file(input, refusal) &&
                body_finish(input, sequences, &no_targets, refusal);
    body_free(input);
    return read;
}

static bool build_example(const char *name, job *work, const tt_control *control,
                          tt_reference **reference, problem *refusal)
{
    tt_sequences *sequences;
    if (!read_example(name, &sequences, refusal))
        return false;
    tt_build_options options = {0};
    tt_error error;
    bool built = building_plan(work, sequences, &options, refusal) &&
                 succeeded(tt_reference_build(sequences, &options, control, reference, &error),
                           &error, refusal);
    tt_sequences_free(sequences);
    return built;
}

static void log_warning(void *name, const tt_warning *warning)
{
    log_message("warning", "%s: %s", (const char *)name, warning->message);
}

static void log_plan(void *name, const tt_sequences *sequences, const tt_build_plan *plan)
{
    log_message("info", "%s: indexing %" PRIu64 " positions with the %s engine, in about %s.",
                (const char *)name, tt_sequences_length(sequences), tt_engine_name(plan->engine),
                size_text(plan->peak_bytes).text);
}

static bool load(service *running, reference_source *source, problem *refusal)
{
    job work = job_new(&running->host, NULL, NULL);
    work.memory.patient = true;
    building site = {&work, source->coming};
    tt_control control = building_control(&site, running->host.workers.slots);
    spec_loading how = {.control = &control,
                        .memory = job_account(&work),
                        .max_memory = budget_room(&running->host.memory, &work.memory),
                        .warn = log_warning,
                        .planned = log_plan,
                        .context = source->name};
    tt_reference *reference;
    if (source->origin == FROM_EXAMPLE
            ? !build_example(source->name, &work, &control, &reference, refusal)
            : !spec_load(&source->files, &how, &reference, refusal)) {
        job_settle(&work, 0);
        return building_name_the_limit(refusal);
    }
    const tt_reference_info *info = tt_reference_describe(reference);
    log_message("info", "%s: ready after %.2f s: %" PRIu64 " positions of %s in %s.", source->name,
                clock_seconds(clock_now() - work.memory.began), info->length,
                tt_alphabet_name(info->alphabet), size_text(info->bytes).text);
    building_publish(&site, reference);
    source->coming = NULL;
    return true;
}

static void abandon_the_rest(service *running)
{
    for (reference_source *source = running->start_up.first; source; source = source->next)
        if (source->coming)
            arrival_abandon(source->coming, NULL);
}

static void load_all(void *context)
{
    service *running = context;
    problem refusal;
    reference_source *source = running->start_up.first;
    while (source &&
           (source->hidden || (!running->host.stopping && load(running, source, &refusal))))
        source = source->next;
    if (source && !running->host.stopping) {
        log_message("error", "The reference \"%s\" cannot be loaded: %s", source->name,
                    refusal.detail);
        running->load_failed = true;
    }
    abandon_the_rest(running);
    running->loaded = !source;
}

bool start_up_begin(service *running, problem *refusal)
{
    bool listed = true;
    for (reference_source *source = running->start_up.first; listed && source;
         source = source->next)
        listed = source->hidden ||
                 catalogue_expect(running->references, source->name, &source->coming, refusal);
    if (listed && service_spawn(running, load_all, running, refusal))
        return true;
    abandon_the_rest(running);
    return false;
}
