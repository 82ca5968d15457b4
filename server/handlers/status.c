/* The routes that tell how the daemon is. None of them waits for a worker. */
#include <string.h>

#include "server/handlers/request.h"

static bool reply_with_status(request *asked, const char *document)
{
    reply_with_bytes(&asked->out, 200, "application/json", document, strlen(document));
    return true;
}

bool answer_health(request *asked, problem *refusal)
{
    (void)refusal;
    return reply_with_status(asked, "{\"status\":\"ok\"}\n");
}

bool answer_ready(request *asked, problem *refusal)
{
    if (asked->running->draining)
        return problem_set(refusal, 503, "draining", "The daemon is stopping.");
    if (!asked->running->loaded)
        return problem_set(refusal, 503, "loading",
                           "References are loading. GET /v1/references shows their progress.");
    return reply_with_status(asked, "{\"status\":\"ready\"}\n");
}

bool answer_metrics(request *asked, problem *refusal)
{
    reply *out = &asked->out;
    size_t size;
    FILE *text = open_memstream(&out->owned, &size);
    if (!text)
        return problem_no_memory(refusal);
    metrics_print(asked->running, text);
    bool failed = ferror(text);
    if (fclose(text) != 0 || failed)
        return problem_no_memory(refusal);
    reply_with_bytes(out, 200, "text/plain; version=0.0.4; charset=utf-8", out->owned, size);
    return true;
}
