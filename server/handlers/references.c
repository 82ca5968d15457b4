/* The routes that list, add and remove references. */
#include <string.h>

#include "api/catalogue_json.h"
#include "api/text.h"
#include "server/handlers/request.h"
#include "server/references/live.h"

static const tt_warning not_persistent = {
    "not_persistent",
    "This change will not outlive the process. Start the daemon with --data-dir to keep it."};

bool answer_list(request *asked, problem *refusal)
{
    return reply_with_json(&asked->out, 200, catalogue_list(asked->running->references), refusal);
}

bool answer_details(request *asked, problem *refusal)
{
    json_t *details =
        catalogue_describe(asked->running->references, asked->match.parameters[0], refusal);
    return details && reply_with_json(&asked->out, 200, details, refusal);
}

static bool check_changeable(const request *asked, problem *refusal)
{
    return asked->running->loaded ||
           problem_set(refusal, 503, "loading",
                       "References can be changed once those of start-up are loaded.");
}

bool begin_put(request *asked, problem *refusal)
{
    return reference_name_check(asked->match.parameters[0], refusal) &&
           request_parse_options(asked, VIEW_BUILD, true, refusal) &&
           check_changeable(asked, refusal) &&
           request_open_body(asked, BODY_REFERENCE, asked->question.alphabet, refusal);
}

static int add_warning(reply *out, json_t *list, const tt_warning *warning)
{
    reply_add_warning(out, warning->code);
    return json_array_append_new(
        list, json_pack("{s:s, s:s}", "code", warning->code, "message", warning->message));
}

/* What the answer to a PUT has beside the reference's details; NULL if there is no memory. */
static json_t *describe_upload(request *asked, const tt_sequences *sequences)
{
    bool persistent = asked->running->store != NULL;
    json_t *list = json_array();
    size_t count;
    const tt_warning *warnings = tt_sequences_warnings(sequences, &count);
    int failed = persistent ? 0 : add_warning(&asked->out, list, &not_persistent);
    for (size_t i = 0; i < count; i++)
        failed |= add_warning(&asked->out, list, &warnings[i]);
    if (failed)
        json_decref(list);
    return failed ? NULL : json_pack("{s:b, s:o}", "persistent", persistent, "warnings", list);
}

/* Takes over both values. */
static bool reply_to_put(request *asked, unsigned status, json_t *details, json_t *upload,
                         problem *refusal)
{
    reply *out = &asked->out;
    if (json_object_update_new(details, upload) != 0) {
        json_decref(details);
        return problem_no_memory(refusal);
    }
    /* Relative, so that it holds under whatever prefix a proxy adds. */
    text_append(out->location, sizeof out->location, "../../v1/references/%s",
                asked->match.parameters[0]);
    if (status != 200)
        reply_add_header(out, "Location", out->location);
    if (status == 202)
        reply_add_header(out, "Preference-Applied", "respond-async");
    return reply_with_json(out, status, details, refusal);
}

bool answer_put(request *asked, problem *refusal)
{
    live_order order = {.name = asked->match.parameters[0],
                        .options = {asked->question.strands, asked->question.engine, 0},
                        .alphabet_given = asked->question.alphabet != TT_ALPHABET_AUTO,
                        .in_background =
                            asked->prefer && strcasestr(asked->prefer, "respond-async")};
    tt_sequences *no_targets;
    if (!request_close_body(asked, &order.sequences, &no_targets, refusal))
        return false;
    json_t *upload = describe_upload(asked, order.sequences);
    live_outcome outcome;
    if (!live_put(asked->running, &asked->work, &order, &outcome, refusal)) {
        json_decref(upload);
        return false;
    }
    unsigned status = order.in_background ? 202 : outcome.replaced ? 200 : 201;
    return reply_to_put(asked, status, outcome.details, upload, refusal);
}

bool answer_delete(request *asked, problem *refusal)
{
    const char *name = asked->match.parameters[0];
    if (!check_changeable(asked, refusal) || !live_delete(asked->running, name, refusal))
        return false;
    if (!asked->running->store && sources_configure(&asked->running->start_up, name))
        reply_add_warning(&asked->out, not_persistent.code);
    reply_with_bytes(&asked->out, 204, NULL, "", 0);
    return true;
}
