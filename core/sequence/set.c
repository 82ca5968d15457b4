/* A set's records, and what can be asked of it. */
#include "core/sequence/set.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/bits.h"
#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/sequence/annotation.h"
#include "core/sequence/sam_fields.h"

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
    block_free(&sequences->records);
    samples_free(&sequences->samples);
    if (!sequences->is_twin) {
        block_free(&sequences->positions);
        block_free(&sequences->uracils);
        block_free(&sequences->ids.memory);
        block_free(&sequences->circles);
        block_free(&sequences->sam_fields);
        drafts_free(&sequences->drafts);
        block_free(&sequences->genes);
        free(sequences->warnings);
    }
    free(sequences);
}

tt_status tt_sequences_twin(const tt_sequences *sequences, tt_sequences **twin, tt_error *error)
{
    tt_sequences *made = malloc(sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(error);
    *made = *sequences;
    made->is_twin = true;
    made->records = (block){0};
    made->samples = (sample_table){0};
    if (!samples_copy(&sequences->samples, &made->samples) ||
        !block_copy(&sequences->records, sequences->count * sizeof(record_entry), &made->records)) {
        tt_sequences_free(made);
        return FAIL_NO_MEMORY(error);
    }
    *twin = made;
    return TT_OK;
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
    *set_entry(set, set->count) = (record_entry){.id = set->ids.size, .sample = (uint32_t)sample};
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
    record_entry *closed = set_entry(set, set->count++);
    closed->end = set->size;
    closed->breaks = (uint32_t)lesser(set->breaks - set->closed_breaks, UINT32_MAX);
    set->closed_breaks = set->breaks;
    return true;
}

bool set_has_warning(const tt_sequences *set, const char *code)
{
    for (size_t i = 0; i < set->warning_count; i++)
        if (strcmp(set->warnings[i].code, code) == 0)
            return true;
    return false;
}

bool set_warn(tt_sequences *set, const char *code, const char *format, ...)
{
    if (set_has_warning(set, code))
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

static bool copy_notes(const tt_sequences *from, tt_sequences *to)
{
    for (size_t i = 0; i < from->warning_count; i++)
        if (!set_warn(to, from->warnings[i].code, "%s", from->warnings[i].message))
            return false;
    return samples_copy(&from->samples, &to->samples);
}

/* Opens a copy of a record, which may be the open one. */
static bool copy_record(const tt_sequences *from, size_t record, tt_sequences *to)
{
    const record_entry *entry = set_entry(from, record);
    const char *id = (const char *)from->ids.memory.data + entry->id;
    bool is_open = record == from->count;
    size_t width = letter_width(from->alphabet);
    uint64_t start = sequences_offset(from, record);
    uint64_t length = (is_open ? from->size : entry->end - 1) - start;
    if (!set_open_record(to, entry->sample, id, strlen(id)) ||
        !block_reserve(&to->positions, from->size * width) ||
        (record < from->sam_count &&
         !sequences_note_sam_fields(to, tt_sequences_sam_fields(from, record))))
        return false;
    memcpy((char *)to->positions.data + to->size * width,
           (char *)from->positions.data + start * width, length * width);
    for (uint64_t at = 0; from->uracils.data && at < length; at++)
        if (set_is_uracil(from, start + at) && !set_mark_uracil(to, to->size + at))
            return false;
    to->size += length;
    to->breaks += is_open ? from->breaks - from->closed_breaks : entry->breaks;
    return true;
}

bool set_split(tt_sequences *set, size_t kept, bool open, tt_sequences **rest)
{
    tt_sequences *next;
    if (tt_sequences_new(set->alphabet, &next, NULL) != TT_OK)
        return false;
    next->dots = set->dots;
    next->earlier_records = set->earlier_records + kept;
    bool moved = copy_notes(set, next) && sequences_pass_on_circle(set, next);
    for (size_t record = kept; moved && record < set->count; record++)
        moved = copy_record(set, record, next) && set_close_record(next);
    if (!moved || (open && !copy_record(set, set->count, next))) {
        tt_sequences_free(next);
        return false;
    }
    set->size = sequences_offset(set, kept);
    set->count = kept;
    set->sam_count = lesser(set->sam_count, kept);
    set->closed_breaks = set->breaks -= next->breaks;
    set->dots.unsettled = 0;
    *rest = next;
    return true;
}

letters sequences_letters(const tt_sequences *sequences)
{
    static const _Alignas(BLOCK_SLACK) uint8_t nothing[BLOCK_SLACK];
    const void *data = sequences->positions.data;
    uint64_t size = sequences->size;
    if (sequences->dots.unsettled)
        size = sequences_offset(sequences, sequences->count) + sequences->dots.unsettled - 1;
    return (letters){sequences->alphabet, data ? data : nothing, size};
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

uint64_t tt_sequences_record_breaks(const tt_sequences *sequences, size_t record)
{
    return set_entry(sequences, record)->breaks;
}

/* Room that was reserved and never written takes no memory, and is not counted. */
uint64_t tt_sequences_bytes(const tt_sequences *sequences)
{
    const sample_table *samples = &sequences->samples;
    uint64_t own = sizeof *sequences + sequences->count * sizeof(record_entry) +
                   samples->names.size + samples->entries.size + samples->slots.size;
    if (sequences->is_twin)
        return own;
    return own + sequences->size * letter_width(sequences->alphabet) + sequences->uracils.size +
           sequences->ids.size + sequences->circles.size + drafts_bytes(&sequences->drafts) +
           sequences->genes.size + sequences->sam_count * sizeof(tt_sam_fields) +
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
