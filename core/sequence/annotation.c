#include "core/sequence/annotation.h"

#include <string.h>

#include "core/genes/freeze.h"
#include "core/sequence/set.h"

static bool is_marked(const tt_sequences *set, size_t record)
{
    const uint8_t *bits = set->circles.data;
    return record / 8 < set->circles.size && (bits[record / 8] >> record % 8 & 1);
}

bool sequences_mark_circular(tt_sequences *sequences, size_t record)
{
    block *circles = &sequences->circles;
    size_t known = circles->size;
    if (is_marked(sequences, record))
        return true;
    if (!block_reserve(circles, record / 8 + 1))
        return false;
    memset((uint8_t *)circles->data + known, 0, circles->size - known);
    ((uint8_t *)circles->data)[record / 8] |= (uint8_t)(1U << record % 8);
    sequences->circle_count++;
    return true;
}

bool sequences_pass_on_circle(tt_sequences *sequences, tt_sequences *rest)
{
    size_t open = sequences->count;
    if (!is_marked(sequences, open))
        return true;
    ((uint8_t *)sequences->circles.data)[open / 8] &= (uint8_t) ~(1U << open % 8);
    sequences->circle_count--;
    return sequences_mark_circular(rest, 0);
}

void tt_sequences_set_topology(tt_sequences *sequences, tt_topology topology)
{
    sequences->topology = topology;
}

bool tt_sequences_is_circular(const tt_sequences *sequences, size_t record)
{
    return sequences->topology == TT_TOPOLOGY_AUTO ? is_marked(sequences, record)
                                                   : sequences->topology == TT_TOPOLOGY_CIRCULAR;
}

size_t tt_sequences_circle_count(const tt_sequences *sequences)
{
    if (sequences->topology == TT_TOPOLOGY_AUTO)
        return sequences->circle_count;
    return sequences->topology == TT_TOPOLOGY_CIRCULAR ? sequences->count : 0;
}

/* ---- Genes ---- */

static tt_record get_record(const void *set, size_t record)
{
    return tt_sequences_get(set, record);
}

static bool is_circular(const void *set, size_t record)
{
    return is_marked(set, record);
}

static bool mark_circular(void *set, size_t record)
{
    return sequences_mark_circular(set, record);
}

bool set_settle_genes(tt_sequences *set)
{
    annotated_records records = {set->count, get_record, is_circular, mark_circular, set};
    bool settled = drafts_freeze(&set->drafts, &records, &set->genes);
    tt_warning warning;
    for (feature_problem kind = 0; settled && kind < PROBLEM_COUNT; kind++)
        if (drafts_warning(&set->drafts, kind, &warning))
            settled = set_warn(set, warning.code, "%s", warning.message);
    set->has_unplaced_circle = set->drafts.has_unplaced_circle;
    drafts_free(&set->drafts);
    return settled;
}

bool sequences_gene_table(const tt_sequences *sequences, block *table)
{
    return block_copy(&sequences->genes, sequences->genes.size, table);
}

size_t sequences_gene_table_size(const tt_sequences *sequences)
{
    return sequences->genes.size;
}
