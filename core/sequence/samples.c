/* The names of a set's samples, which may be as many as its records. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/bits.h"
#include "core/base/error.h"
#include "core/sequence/set.h"

static const char *name_of(const sample_table *samples, size_t sample)
{
    return (const char *)samples->names.memory.data + samples_entry(samples, sample)->name;
}

/* The slot that holds `name`, or the empty one where it belongs. */
static size_t *slot_for(const sample_table *samples, const char *name)
{
    size_t *slots = samples->slots.data, mask = samples->slots.size / sizeof *slots - 1;
    size_t at = hash_text(name, strlen(name)) & mask;
    while (slots[at] && strcmp(name_of(samples, slots[at] - 1), name) != 0)
        at = (at + 1) & mask;
    return slots + at;
}

size_t samples_find(const sample_table *samples, const char *name)
{
    if (!samples->slots.data)
        return samples->count > 0 && strcmp(name_of(samples, 0), name) != 0;
    size_t found = *slot_for(samples, name);
    return found ? found - 1 : samples->count;
}

static bool reserve_slot(sample_table *samples)
{
    if (samples->count == 0 || 2 * samples->count < samples->slots.size / sizeof(size_t))
        return true;
    block slots;
    if (!block_allocate(&slots, samples->slots.data ? 2 * samples->slots.size : 8 * sizeof(size_t)))
        return false;
    block_free(&samples->slots);
    samples->slots = slots;
    for (size_t sample = 0; sample < samples->count; sample++)
        *slot_for(samples, name_of(samples, sample)) = sample + 1;
    return true;
}

bool samples_add(sample_table *samples, const char *name)
{
    sample_entry entry = {.name = samples->names.size};
    if (samples->count == UINT32_MAX ||
        !block_reserve(&samples->entries, (samples->count + 1) * sizeof entry) ||
        !reserve_slot(samples) || !pool_add(&samples->names, name, strlen(name)))
        return false;
    *samples_entry(samples, samples->count++) = entry;
    if (samples->slots.data)
        *slot_for(samples, name) = samples->count;
    return true;
}

bool samples_add_apart(sample_table *samples, const char *name, size_t *last_number)
{
    char *numbered = NULL;
    while (samples_find(samples, numbered ? numbered : name) < samples->count) {
        free(numbered);
        *last_number = greater(*last_number, samples->count) + 1;
        if (asprintf(&numbered, "%s (%zu)", name, *last_number) < 0)
            return false;
    }
    bool added = samples_add(samples, numbered ? numbered : name);
    free(numbered);
    return added;
}

bool samples_note_file(sample_table *samples, size_t sample, const char *file)
{
    samples_entry(samples, sample)->file = samples->names.size;
    return pool_add(&samples->names, file, strlen(file));
}

bool samples_copy(const sample_table *samples, sample_table *empty)
{
    empty->count = samples->count;
    empty->names.size = samples->names.size;
    return block_copy(&samples->names.memory, samples->names.size, &empty->names.memory) &&
           block_copy(&samples->entries, samples->count * sizeof(sample_entry), &empty->entries) &&
           block_copy(&samples->slots, samples->slots.size, &empty->slots);
}

void samples_free(sample_table *samples)
{
    block_free(&samples->names.memory);
    block_free(&samples->entries);
    block_free(&samples->slots);
}

size_t tt_sequences_sample_count(const tt_sequences *sequences)
{
    return sequences->samples.count;
}

const char *tt_sequences_sample_name(const tt_sequences *sequences, size_t sample)
{
    return name_of(&sequences->samples, sample);
}

bool tt_sequences_sample_is_reads(const tt_sequences *sequences, size_t sample)
{
    return samples_entry(&sequences->samples, sample)->is_reads;
}

const char *tt_sequences_sample_file(const tt_sequences *sequences, size_t sample)
{
    size_t file = samples_entry(&sequences->samples, sample)->file;
    return file ? (const char *)sequences->samples.names.memory.data + file : NULL;
}

tt_status tt_sequences_regroup(tt_sequences *sequences, const tt_regrouping *regrouping,
                               tt_error *error)
{
    sample_table samples = {0};
    size_t last_number = 0;
    for (size_t sample = 0; sample < regrouping->sample_count; sample++) {
        bool is_reads = false;
        const char *name = regrouping->describe(regrouping->context, sample, &is_reads);
        if (!samples_add_apart(&samples, name, &last_number)) {
            samples_free(&samples);
            return FAIL_NO_MEMORY(error);
        }
        samples_entry(&samples, sample)->is_reads = is_reads;
    }
    size_t record = 0;
    for (; record < sequences->count; record++) {
        size_t sample = regrouping->sample_of(regrouping->context, record);
        if (sample >= samples.count)
            break;
        set_entry(sequences, record)->sample = (uint32_t)sample;
    }
    samples_free(&sequences->samples);
    sequences->samples = samples;
    return record == sequences->count ? TT_OK
                                      : FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                                             "A record was given a sample that there is not.");
}
