/* What start-up and PUT share: one reference being made, under a job, for a name. */
#ifndef SERVER_REFERENCES_BUILDING_H
#define SERVER_REFERENCES_BUILDING_H

#include "api/catalogue.h"
#include "server/work/job.h"

typedef struct building {
    job *work;
    arrival *coming;
} building;

/* Enters the job. Progress shows in the name's status, and removing the name cancels the work. */
tt_control building_control(building *site, unsigned threads);

/* Settles the engine within what the budget could give, and claims the build's memory. */
TT_MUST_CHECK bool building_plan(job *work, const tt_sequences *sequences,
                                 tt_build_options *options, problem *refusal);

/* The library's refusal of a reference that is too large cannot know the flag. Returns false. */
bool building_name_the_limit(problem *refusal);

/* Ends the arrival and the job. Returns whether the reference replaced another. */
bool building_publish(building *site, tt_reference *reference);

#endif
