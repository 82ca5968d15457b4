#include "server/references/building.h"

#include <string.h>

#include "api/text.h"

static bool hear_progress(void *context, double done)
{
    building *site = context;
    arrival_report(site->coming, done);
    return job_continues(site->work) && arrival_wanted(site->coming);
}

tt_control building_control(building *site, unsigned threads)
{
    job_enter(site->work);
    return (tt_control){job_control(site->work, threads).threads, hear_progress, site};
}

bool building_name_the_limit(problem *refusal)
{
    if (refusal->status == 413 && strstr(refusal->detail, "memory") &&
        !strstr(refusal->detail, "--max-memory"))
        text_append(refusal->detail, sizeof refusal->detail, " The budget is set by --max-memory.");
    return false;
}

bool building_plan(job *work, const tt_sequences *sequences, tt_build_options *options,
                   problem *refusal)
{
    options->max_memory = budget_room(&work->host->memory, &work->memory);
    tt_build_plan plan;
    tt_error error;
    if (tt_reference_plan(sequences, options, &plan, &error) != TT_OK)
        return problem_from_error(refusal, &error) || building_name_the_limit(refusal);
    options->engine = plan.engine;
    memory_account memory = job_account(work);
    return memory_claim(&memory, plan.peak_bytes, refusal);
}

bool building_publish(building *site, tt_reference *reference)
{
    job_settle(site->work, tt_reference_describe(reference)->bytes);
    return arrival_publish(site->coming, reference);
}
