/* A set's records, and what can be asked of it. */
#include "core/sequence/set.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/utf8.h"

tt_status tt_sequences_new(tt_alphabet alphabet, tt_sequences **sequences, tt_error *error)
{
    if (alphabet < TT_ALPHABET_DNA || alphabet > TT_ALPHABET_TEXT)
        return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                    "The alphabet of a set must be dna, protein or text.");
    tt_sequences *set = calloc(1, sizeof *set);
    if (!set)
        return FAIL_NO_MEMORY(error);
    set->alphabet = alphabet;
    *sequences = set;
    return TT_OK;
}

void tt_sequences_free(tt_sequences *sequences)
{
    if (!sequences)
        return;
    block_free(&sequences->positions);
    block_free(&sequences->uracils);
    block_free(&sequences->records);
    block_free(&sequences->ids.memory);
    samples_free(&sequences->samples);
    free(sequences->warnings);
    free(sequences);
}

bool set_open_record(tt_sequences *set, size_t sample, const char *id, size_t size)
{
    char digits[20];
    if (size == 0) {
        for (uint64_t rank = set->earlier_records + set->count + 1; rank > 0; rank /= 10)
            digits[sizeof digits - ++size] = (char)('0' + rank % 10);
        id = digits + sizeof digits - size;
    }
    if (!block_reserve(&set->records, (set->count + 1) * sizeof(record_entry)))
        return false;
    *set_entry(set, set->count) = (record_entry){.id = set->ids.size, .sample = sample};
    return pool_add(&set->ids, id, size);
}

bool set_close_record(tt_sequences *set)
{
    if (!block_reserve(&set->positions, (set->size + 1) * letter_width(set->alphabet)))
        return false;
    if (set->alphabet == TT_ALPHABET_TEXT)
        ((uint32_t *)set->positions.data)[set->size++] = BREAK;
    else
        ((uint8_t *)set->positions.data)[set->size++] = 0;
    set_entry(set, set->count++)->end = set->size;
    return true;
}

bool set_warn(tt_sequences *set, const char *code, const char *format, ...)
{
    for (size_t i = 0; i < set->warning_count; i++)
        if (strcmp(set->warnings[i].code, code) == 0)
            return true;
    tt_warning *warnings = realloc(set->warnings, (set->warning_count + 1) * sizeof *warnings);
    if (!warnings)
        return false;
    set->warnings = warnings;
    tt_warning *warning = &warnings[set->warning_count++];
    warning->code = code;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning->message, sizeof warning->message, format, arguments);
    va_end(arguments);
    utf8_repair(warning->message);
    return true;
}

static bool is_utf8(const char *text)
{
    uint32_t code_point;
    for (size_t at = 0, size = strlen(text); at < size;) {
        int step = utf8_decode((const uint8_t *)text + at, size - at, &code_point);
        if (step <= 0)
            return false;
        at += (size_t)step;
    }
    return true;
}

static tt_status add_record(tt_sequences *set, const char *sample_name, const char *id,
                            const char *text, size_t size, tt_error *error)
{
    size_t sample = samples_find(&set->samples, sample_name);
    if (!set_open_record(set, sample, id, strlen(id)))
        return FAIL_NO_MEMORY(error);
    tt_status status = set_append(set, text, size, error);
    if (status != TT_OK)
        return status;
    if (!set_close_record(set) ||
        (sample == set->samples.count && !samples_add(&set->samples, sample_name)))
        return FAIL_NO_MEMORY(error);
    return TT_OK;
}

static void roll_back(tt_sequences *set, const tt_sequences *before)
{
    uint8_t *uracils = set->uracils.data;
    for (uint64_t at = before->size; at < set->size && at / 8 < set->uracils.size; at++)
        uracils[at / 8] &= (uint8_t) ~(1U << at % 8);
    set->size = before->size;
    set->breaks = before->breaks;
    set->count = before->count;
    set->ids.size = before->ids.size;
    set->warning_count = before->warning_count;
}

tt_status tt_sequences_add(tt_sequences *sequences, const char *sample, const char *id,
                           const char *text, size_t size, tt_error *error)
{
    sample = sample ? sample : "";
    id = id ? id : "";
    if (!is_utf8(sample) || !is_utf8(id))
        return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument",
                    "The names of records and samples must be UTF-8.");
    tt_sequences before = *sequences;
    tt_status status = add_record(sequences, sample, id, text, size, error);
    if (status != TT_OK)
        roll_back(sequences, &before);
    return status;
}

letters sequences_letters(const tt_sequences *sequences)
{
    static const _Alignas(BLOCK_SLACK) uint8_t nothing[BLOCK_SLACK];
    const void *data = sequences->positions.data;
    return (letters){sequences->alphabet, data ? data : nothing, sequences->size};
}

uint64_t sequences_offset(const tt_sequences *sequences, size_t record)
{
    return record ? set_entry(sequences, record - 1)->end : 0;
}

tt_alphabet tt_sequences_alphabet(const tt_sequences *sequences)
{
    return sequences->alphabet;
}

size_t tt_sequences_count(const tt_sequences *sequences)
{
    return sequences->count;
}

tt_record tt_sequences_get(const tt_sequences *sequences, size_t record)
{
    const record_entry *entry = set_entry(sequences, record);
    return (tt_record){.id = (const char *)sequences->ids.memory.data + entry->id,
                       .length = entry->end - 1 - sequences_offset(sequences, record),
                       .sample = entry->sample};
}

uint64_t tt_sequences_length(const tt_sequences *sequences)
{
    return sequences->size - sequences->count;
}

uint64_t tt_sequences_breaks(const tt_sequences *sequences)
{
    return sequences->breaks;
}

/* Room that was reserved and never written takes no memory, and is not counted. */
uint64_t tt_sequences_bytes(const tt_sequences *sequences)
{
    const sample_table *samples = &sequences->samples;
    return sizeof *sequences + sequences->size * letter_width(sequences->alphabet) +
           sequences->uracils.size + sequences->count * sizeof(record_entry) + sequences->ids.size +
           samples->names.size + samples->starts.size + samples->slots.size +
           sequences->warning_count * sizeof(tt_warning);
}

const tt_warning *tt_sequences_warnings(const tt_sequences *sequences, size_t *count)
{
    *count = sequences->warning_count;
    return sequences->warnings;
}

const char *tt_sequences_letters(const tt_sequences *sequences, size_t record)
{
    if (sequences->alphabet == TT_ALPHABET_TEXT)
        return NULL;
    return (const char *)sequences->positions.data + sequences_offset(sequences, record);
}

size_t tt_sequences_spell(const tt_sequences *sequences, size_t record, uint64_t start,
                          uint64_t end, char *text)
{
    if (sequences->alphabet != TT_ALPHABET_TEXT) {
        memcpy(text, tt_sequences_letters(sequences, record) + start, end - start);
        return end - start;
    }
    const uint32_t *code_points =
        (const uint32_t *)sequences->positions.data + sequences_offset(sequences, record);
    size_t size = 0;
    for (uint64_t at = start; at < end; at++)
        size += utf8_encode(code_points[at], text + size);
    return size;
}
