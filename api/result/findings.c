#include "api/result/findings.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/base/text.h"
#include "api/references/bounds.h"

static bool cite(view_findings *findings, const named_reference *references, size_t count)
{
    findings->references = calloc(count, sizeof *findings->references);
    if (!findings->references)
        return false;
    for (size_t i = 0; i < count; i++) {
        const tt_reference_info *info = tt_reference_describe(references[i].reference);
        cited_reference *cited = &findings->references[findings->reference_count++];
        findings->alphabet = info->alphabet;
        findings->strands = info->strands;
        memcpy(cited->digest, info->digest, sizeof cited->digest);
        cited->circles = tt_reference_circle_count(references[i].reference);
        cited->engine = info->engine;
        cited->records = info->records;
        cited->length = info->length;
        cited->name = strdup(references[i].name);
        if (!cited->name)
            return false;
    }
    return true;
}

view_findings *findings_new(const parsed_query *query, const named_reference *references,
                            size_t count, size_t state_size)
{
    view_findings *findings = calloc(1, sizeof *findings);
    if (!findings)
        return NULL;
    findings->query = *query;
    findings->query.max_word = union_max_word(references, count);
    if (cite(findings, references, count) &&
        (state_size == 0 || (findings->state = calloc(1, state_size))))
        return findings;
    findings_free(findings);
    return NULL;
}

void findings_drop_batch(view_findings *findings)
{
    tt_occurrences_free(findings->found);
    tt_sequences_free(findings->own_targets);
    findings->found = NULL;
    findings->targets = findings->own_targets = NULL;
}

void findings_free(view_findings *findings)
{
    if (!findings)
        return;
    if (findings->clear_state)
        findings->clear_state(findings->state);
    free(findings->state);
    findings_drop_batch(findings);
    tt_reference_free(findings->own_reference);
    free(findings->warnings);
    for (size_t i = 0; i < findings->reference_count; i++)
        free(findings->references[i].name);
    free(findings->references);
    free(findings);
}

bool findings_warn(view_findings *findings, const char *code, const char *format, ...)
{
    for (size_t i = 0; i < findings->warning_count; i++)
        if (strcmp(findings->warnings[i].code, code) == 0)
            return true;
    tt_warning *grown = realloc(findings->warnings, (findings->warning_count + 1) * sizeof *grown);
    if (!grown)
        return false;
    findings->warnings = grown;
    tt_warning *added = &grown[findings->warning_count++];
    added->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added->message, sizeof added->message, format, arguments);
    va_end(arguments);
    text_repair(added->message);
    return true;
}

static uint64_t least(uint64_t one, uint64_t two)
{
    return one < two ? one : two;
}

tt_span findings_window(const view_findings *findings, size_t record)
{
    uint64_t length = tt_sequences_get(findings->targets, record).length;
    return (tt_span){least(findings->query.start, length), least(findings->query.end, length)};
}

page page_within(page whole, uint64_t before, uint64_t count)
{
    return (page){least(whole.first - least(whole.first, before), count),
                  least(whole.end - least(whole.end, before), count)};
}
