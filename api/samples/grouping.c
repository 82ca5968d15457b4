#include "api/samples/grouping.h"

#include <stdlib.h>
#include <string.h>

#include "api/base/rows.h"

typedef enum source_fate { SOURCE_UNSEEN, SOURCE_WHOLE, SOURCE_APART } source_fate;

typedef struct source {
    source_fate fate;
    size_t sample; /* if it stays whole */
    library_file mates;
    char *name; /* if a warning needs it */
} source;

typedef struct sample {
    sample_size size;
    char *name;                  /* of its first source, or of its one record */
    const read_library *library; /* or NULL */
    size_t last_source;
    bool is_record, is_complete;
} sample;

struct sample_grouping {
    grouping_rules rules;
    const memory_account *memory;
    uint64_t name_bytes;
    mate_finder own_mates, *mates;
    genome_judge judge;
    judged_files judged[RECORDS_UNJUDGED + 1];

    row_table sources, samples;
    row_table libraries; /* size_t: the sample of each, plus one */
    size_t earlier;      /* samples before the batch at hand */
    size_t complete;
    bool regroups; /* some sample is not its source */
};

static source *source_at(const sample_grouping *grouping, size_t number)
{
    return (source *)grouping->sources.rows + number;
}

static sample *sample_at(const sample_grouping *grouping, size_t number)
{
    return (sample *)grouping->samples.rows + number;
}

uint64_t grouping_opening(pairing pairs, record_rule records, const tt_reference *reference)
{
    if (records == RECORDS_AUTO && reference)
        return genomes_opening(reference);
    return pairs == PAIRS_OFF ? 0 : OPENING_POSITIONS;
}

sample_grouping *grouping_new(grouping_rules rules, const memory_account *memory)
{
    sample_grouping *grouping = calloc(1, sizeof *grouping);
    if (grouping)
        *grouping =
            (sample_grouping){.rules = rules,
                              .memory = memory,
                              .mates = rules.foreseen ? rules.foreseen : &grouping->own_mates};
    return grouping;
}

void grouping_free(sample_grouping *grouping)
{
    if (!grouping)
        return;
    for (size_t i = 0; i < grouping->sources.count; i++)
        free(source_at(grouping, i)->name);
    for (size_t i = 0; i < grouping->samples.count; i++)
        free(sample_at(grouping, i)->name);
    free(grouping->sources.rows);
    free(grouping->samples.rows);
    free(grouping->libraries.rows);
    mates_clear(&grouping->own_mates);
    free(grouping);
}

/* ---- Finding the samples ---- */

typedef struct batch_at_hand {
    sample_grouping *grouping;
    const tt_sequences *batch;
    const tt_control *control;
    problem *refusal;
} batch_at_hand;

static bool keep_name(const batch_at_hand *work, const char *name, char **kept)
{
    enum { ALLOCATION_BYTES = 24 };
    size_t bytes = strlen(name) + ALLOCATION_BYTES;
    work->grouping->name_bytes += bytes;
    return memory_claim(work->grouping->memory, bytes, work->refusal) &&
           ((*kept = strdup(name)) || problem_no_memory(work->refusal));
}

static bool add_sample(const batch_at_hand *work, const char *name, size_t *number)
{
    sample_grouping *grouping = work->grouping;
    *number = grouping->samples.count;
    return rows_extend(&grouping->samples, *number + 1, sizeof(sample), grouping->memory,
                       work->refusal) &&
           keep_name(work, name, &sample_at(grouping, *number)->name);
}

static bool join_library(const batch_at_hand *work, const read_library *library, const char *name,
                         size_t *number)
{
    sample_grouping *grouping = work->grouping;
    if (!rows_extend(&grouping->libraries, library_number(library) + 1, sizeof(size_t),
                     grouping->memory, work->refusal))
        return false;
    size_t *known = (size_t *)grouping->libraries.rows + library_number(library);
    *number = *known - 1;
    if (*known == 0 && !add_sample(work, name, number))
        return false;
    *known = *number + 1;
    sample_at(grouping, *number)->library = library;
    grouping->regroups = true;
    return true;
}

static bool find_library(const batch_at_hand *work, size_t first, const char *file,
                         library_file *found)
{
    sample_grouping *grouping = work->grouping;
    if (grouping->rules.pairs == PAIRS_OFF)
        return true;
    file_opening opening = opening_of(work->batch, first, OPENING_POSITIONS);
    grouping->mates->memory = *grouping->memory;
    return mates_add(grouping->mates, file, &opening, found, work->refusal);
}

static bool judge_records(const batch_at_hand *work, size_t first, source *judged)
{
    sample_grouping *grouping = work->grouping;
    file_opening opening =
        opening_of(work->batch, first, genomes_opening(grouping->judge.reference));
    records_finding finding;
    if (!genomes_judge(&grouping->judge, &opening, work->control, &finding, work->refusal))
        return false;
    if (finding == RECORDS_ARE_GENOMES)
        judged->fate = SOURCE_APART;
    if (finding == RECORDS_ARE_PARTS || grouping->judged[finding].count++ > 0)
        return true;
    size_t number = tt_sequences_get(work->batch, first).sample;
    bool kept = keep_name(work, tt_sequences_sample_name(work->batch, number), &judged->name);
    grouping->judged[finding].first = judged->name;
    return kept;
}

/* At its first record. One that was given a name stays as it is, unless every record goes apart. */
static bool settle_source(const batch_at_hand *work, size_t first)
{
    grouping_rules rules = work->grouping->rules;
    size_t number = tt_sequences_get(work->batch, first).sample;
    source *settled = source_at(work->grouping, number);
    const char *name = tt_sequences_sample_name(work->batch, number);
    const char *file = tt_sequences_sample_file(work->batch, number);
    settled->fate = rules.records == RECORDS_APART ? SOURCE_APART : SOURCE_WHOLE;
    if (file && settled->fate == SOURCE_WHOLE &&
        (!find_library(work, first, file, &settled->mates) ||
         (rules.records == RECORDS_AUTO && !judge_records(work, first, settled))))
        return false;
    if (settled->fate == SOURCE_APART)
        return work->grouping->regroups = true;
    const read_library *library = settled->mates.library;
    return library && rules.pairs == PAIRS_ON ? join_library(work, library, name, &settled->sample)
                                              : add_sample(work, name, &settled->sample);
}

/* Only a name that is also an earlier file's can bring this about. */
static bool refuse_taken_name(const batch_at_hand *work, const sample *taken)
{
    return problem_set(
        work->refusal, 422, "sample_name_taken",
        "The sample \"%.200s\" has the name of an earlier file, which has already been "
        "counted as a sample. Rename one of the two.",
        taken->name);
}

static bool take_record(const batch_at_hand *work, size_t number)
{
    sample_grouping *grouping = work->grouping;
    tt_record record = tt_sequences_get(work->batch, number);
    const source *from = source_at(grouping, record.sample);
    if (from->fate == SOURCE_UNSEEN && !settle_source(work, number))
        return false;
    size_t sample_number = from->sample;
    if (from->fate == SOURCE_APART && !add_sample(work, record.id, &sample_number))
        return false;
    sample *owner = sample_at(grouping, sample_number);
    if (owner->is_complete)
        return refuse_taken_name(work, owner);
    if (from->mates.records)
        ++*from->mates.records;
    owner->is_record = from->fate == SOURCE_APART;
    owner->last_source = record.sample;
    owner->size.records++;
    owner->size.length += record.length;
    owner->size.breaks += tt_sequences_record_breaks(work->batch, number);
    return true;
}

bool grouping_take(sample_grouping *grouping, const tt_sequences *batch,
                   const tt_reference *reference, const tt_control *control, problem *refusal)
{
    batch_at_hand work = {grouping, batch, control, refusal};
    grouping->judge.reference = reference;
    grouping->judge.memory = *grouping->memory;
    grouping->earlier = grouping->samples.count;
    if (!rows_extend(&grouping->sources, tt_sequences_sample_count(batch), sizeof(source),
                     grouping->memory, refusal))
        return false;
    for (size_t i = 0, count = tt_sequences_count(batch); i < count; i++)
        if (!take_record(&work, i))
            return false;
    for (size_t i = 0; i < grouping->sources.count; i++)
        if (source_at(grouping, i)->fate == SOURCE_WHOLE && tt_sequences_sample_is_reads(batch, i))
            sample_at(grouping, source_at(grouping, i)->sample)->size.is_reads = true;
    return true;
}

/* ---- Giving them to the batch ---- */

typedef struct relabelling {
    const sample_grouping *grouping;
    const tt_sequences *batch;
    size_t next; /* no earlier sample is that of a record to come */
    char name[SAMPLE_NAME_SIZE];
} relabelling;

static const char *describe(void *context, size_t number, bool *is_reads)
{
    relabelling *work = context;
    *is_reads = sample_at(work->grouping, number)->size.is_reads;
    return grouping_name(work->grouping, number, work->name);
}

static size_t sample_of(void *context, size_t record)
{
    relabelling *work = context;
    const source *from = source_at(work->grouping, tt_sequences_get(work->batch, record).sample);
    if (from->fate == SOURCE_WHOLE)
        return from->sample;
    while (!sample_at(work->grouping, work->next)->is_record)
        work->next++;
    return work->next++;
}

/* A source whose opening was kept back has no sample yet, and may never have one. */
bool grouping_apply(sample_grouping *grouping, tt_sequences *batch, problem *refusal)
{
    if (!grouping->regroups && grouping->samples.count == grouping->sources.count)
        return true;
    relabelling work = {.grouping = grouping, .batch = batch, .next = grouping->earlier};
    tt_regrouping regrouping = {grouping->samples.count, describe, sample_of, &work};
    uint64_t before = tt_sequences_bytes(batch);
    tt_error error;
    if (!succeeded(tt_sequences_regroup(batch, &regrouping, &error), &error, refusal))
        return false;
    uint64_t after = tt_sequences_bytes(batch);
    if (after < before)
        memory_release(grouping->memory, before - after);
    return after <= before || memory_claim(grouping->memory, after - before, refusal);
}

static bool has_all_its_records(const sample_grouping *grouping, const sample *each,
                                batch_promise promise)
{
    return each->is_record ||
           (promise.sources_in_turn && each->last_source + 1 < grouping->sources.count &&
            (!each->library || library_is_complete(each->library, promise.all_foreseen)));
}

void grouping_settle(sample_grouping *grouping, batch_promise promise)
{
    for (size_t i = grouping->complete; i + 1 < grouping->samples.count; i++) {
        sample *each = sample_at(grouping, i);
        each->is_complete |= has_all_its_records(grouping, each, promise);
        grouping->complete += each->is_complete && i == grouping->complete;
    }
}

/* ---- What it has found ---- */

size_t grouping_count(const sample_grouping *grouping)
{
    return grouping->samples.count;
}

size_t grouping_complete(const sample_grouping *grouping)
{
    return grouping->complete;
}

bool grouping_is_complete(const sample_grouping *grouping, size_t number)
{
    return sample_at(grouping, number)->is_complete;
}

sample_size grouping_size(const sample_grouping *grouping, size_t number)
{
    return sample_at(grouping, number)->size;
}

const char *grouping_name(const sample_grouping *grouping, size_t number,
                          char buffer[SAMPLE_NAME_SIZE])
{
    const sample *named = sample_at(grouping, number);
    return named->library && library_name(named->library, buffer) ? buffer : named->name;
}

uint64_t grouping_bytes(const sample_grouping *grouping)
{
    return sizeof *grouping + grouping->name_bytes + grouping->own_mates.bytes +
           grouping->sources.capacity * sizeof(source) +
           grouping->samples.capacity * sizeof(sample) +
           grouping->libraries.capacity * sizeof(size_t);
}

grouping_rules grouping_rules_of(const sample_grouping *grouping)
{
    return grouping->rules;
}

const mate_finder *grouping_mates(const sample_grouping *grouping)
{
    return grouping->mates;
}

judged_files grouping_judged(const sample_grouping *grouping, records_finding finding)
{
    return grouping->judged[finding];
}
