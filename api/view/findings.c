#include "api/view/findings.h"

#include <stdlib.h>
#include <string.h>

static bool cite(findings *seen, const named_reference *references, size_t count)
{
    seen->references = calloc(count, sizeof *seen->references);
    if (!seen->references)
        return false;
    for (size_t i = 0; i < count; i++) {
        const tt_reference_info *info = tt_reference_describe(references[i].reference);
        cited_reference *cited = &seen->references[seen->reference_count++];
        seen->alphabet = info->alphabet;
        seen->strands = info->strands;
        memcpy(cited->digest, info->digest, sizeof cited->digest);
        cited->name = strdup(references[i].name);
        if (!cited->name)
            return false;
    }
    return true;
}

findings *findings_new(const query *asked, const named_reference *references, size_t count,
                       tt_sequences *targets)
{
    findings *seen = calloc(1, sizeof *seen);
    if (!seen) {
        tt_sequences_free(targets);
        return NULL;
    }
    seen->asked = *asked;
    seen->targets = targets;
    if (cite(seen, references, count))
        return seen;
    findings_free(seen);
    return NULL;
}

void findings_free(findings *seen)
{
    if (!seen)
        return;
    free(seen->summary.lengths);
    free(seen->summary.targets);
    tt_dawg_free(seen->dawg);
    tt_trie_free(seen->trie);
    free(seen->regions);
    free(seen->order);
    tt_words_free(seen->words);
    tt_occurrences_free(seen->found);
    tt_sequences_free(seen->targets);
    free(seen->warnings);
    for (size_t i = 0; i < seen->reference_count; i++)
        free(seen->references[i].name);
    free(seen->references);
    free(seen);
}

static uint64_t least(uint64_t one, uint64_t two)
{
    return one < two ? one : two;
}

tt_span findings_window(const findings *seen, size_t record)
{
    uint64_t length = tt_sequences_get(seen->targets, record).length;
    return (tt_span){least(seen->asked.start, length), least(seen->asked.end, length)};
}

page page_within(page whole, uint64_t before, uint64_t count)
{
    return (page){least(whole.first - least(whole.first, before), count),
                  least(whole.end - least(whole.end, before), count)};
}

void findings_page(findings *seen, batch_series *series, uint64_t items)
{
    const query *asked = &seen->asked;
    page wanted = {asked->offset, asked->limit + (asked->limit == QUERY_ALL ? 0 : asked->offset)};
    seen->listed = page_within(wanted, series->items, items);
    series->items += items;
    seen->truncated = series->items > wanted.end;
}

void *claim_array(const evaluation *how, void *items, size_t count, size_t item_size,
                  problem *refusal)
{
    size_t size = (count + 1) * item_size;
    if (!memory_claim(&how->memory, size, refusal))
        return NULL;
    void *resized = realloc(items, size);
    if (!resized)
        problem_no_memory(refusal);
    return resized;
}
