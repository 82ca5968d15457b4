#include "core/read/collect/collector.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "core/base/ascii.h"
#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/sequence/alphabet.h"
#include "core/sequence/annotation.h"
#include "core/sequence/runs.h"

typedef struct place {
    char text[NAME_CAPACITY + 160];
} place;

static const char *open_id(const collector *sink)
{
    return sink->open && sink->side->set ? set_open_id(sink->side->set) : NULL;
}

/* Such as `file "a.fq", record "s2", line 8: `, or nothing. */
static place current_place(const collector *sink)
{
    place where = {{0}};
    char *end = where.text;
    if (sink->name[0])
        end += sprintf(end, "file \"%s\", ", sink->name);
    if (open_id(sink)) {
        slice id = slice_head((slice){open_id(sink), strlen(open_id(sink))}, 100);
        end += sprintf(end, "record \"%.*s\", ", (int)id.size, id.at);
    }
    if (sink->line)
        end += sprintf(end, "line %" PRIu64 ", ", sink->line);
    if (end > where.text)
        end[-2] = ':';
    return where;
}

static void capitalise(char *text)
{
    if (*text >= 'a' && *text <= 'z')
        *text = (char)(*text - 'a' + 'A');
}

void collector_describe(collector *sink, tt_status status, const char *code, const char *format,
                        ...)
{
    char message[sizeof sink->error->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error_set(sink->error, status, code, "%s%s", current_place(sink).text, message);
    error_locate(sink->error, sink->line, open_id(sink));
    error_blame(sink->error,
                collector_reads_reference(sink) ? TT_CAUSE_REFERENCE : TT_CAUSE_TARGETS);
    capitalise(sink->error->detail);
}

tt_sequences *collector_set(collector *sink)
{
    side *current = sink->side;
    if (!current->set && tt_sequences_new(sink->alphabet, &current->set, sink->error) != TT_OK)
        return NULL;
    return current->set;
}

tt_status collector_warn(collector *sink, const char *code, const char *message)
{
    if (sink->alphabet == TT_ALPHABET_AUTO)
        return TT_OK;
    tt_sequences *set = collector_set(sink);
    if (set && set_has_warning(set, code))
        return TT_OK;
    if (!set || !set_warn(set, code, "%s%s", current_place(sink).text, message))
        return FAIL_NO_MEMORY(sink->error);
    capitalise(set->warnings[set->warning_count - 1].message);
    return TT_OK;
}

tt_status collector_warn_at(collector *sink, uint64_t line, const char *code, const char *message)
{
    uint64_t reached = sink->line;
    sink->line = line;
    tt_status status = collector_warn(sink, code, message);
    sink->line = reached;
    return status;
}

void collector_begin_file(collector *sink, tt_side which, const char *name)
{
    size_t size = strnlen(name, sizeof sink->name - 1);
    memcpy(sink->name, name, size);
    sink->name[size] = sink->sample[0] = '\0';
    sink->side = &sink->sides[which];
    sink->line = 1;
    sink->file_records = 0;
    sink->opening = (opening_size){0};
    sink->only_annotates = false;
    sink->dots_are_no_calls = false;
    sink->sides[TT_SIDE_TARGETS].file_sample = sink->sides[TT_SIDE_REFERENCE].file_sample =
        SIZE_MAX;
}

/* Two files are two samples, even if they have one name. */
static bool add_file_sample(collector *sink, sample_table *samples)
{
    const char *slash = strrchr(sink->name, '/'), *name = slash ? slash + 1 : sink->name;
    sink->side->file_sample = samples->count;
    return samples_add_apart(samples,
                             samples_find(samples, name) < samples->count ? sink->name : name,
                             &sink->last_number) &&
           samples_note_file(samples, sink->side->file_sample, sink->name);
}

static bool join_sample(sample_table *samples, const char *name, size_t *sample)
{
    *sample = samples_find(samples, name);
    return *sample < samples->count || samples_add(samples, name);
}

static bool find_sample(collector *sink, const char *name, size_t *sample)
{
    sample_table *samples = &sink->side->set->samples;
    if (name)
        return join_sample(samples, name, sample);
    if (sink->side->file_sample == SIZE_MAX &&
        !(*sink->sample ? join_sample(samples, sink->sample, &sink->side->file_sample)
                        : add_file_sample(sink, samples)))
        return false;
    *sample = sink->side->file_sample;
    return true;
}

static void drop_invisible_marks(tt_sequences *set)
{
    char *start = (char *)set->ids.memory.data + set_entry(set, set->count)->id, *end = start;
    for (slice id = {start, strlen(start)}; id.size > 0;) {
        uint32_t code_point;
        slice_skip(&id, slice_character(id, &code_point));
        if (!is_invisible_mark(code_point))
            end += utf8_encode(code_point, end);
    }
    if (end > start)
        *end = '\0';
}

/* The hint may be wrong, so a failure here is none. A larger block grows without being copied. */
static void use_size_hint(collector *sink, tt_sequences *set)
{
    enum { MOST_RESERVED = 48 << 20 };
    uint64_t size = sink->expected_bytes < MOST_RESERVED ? sink->expected_bytes : MOST_RESERVED;
    sink->side->reserved = true;
    if (size > 0 && set->alphabet != TT_ALPHABET_TEXT)
        (void)!block_reserve(&set->positions, size + RUN_OVERSHOOT);
}

tt_status collector_open(collector *sink, const char *sample_name, slice id)
{
    uint64_t most = sink->options->max_records;
    if (++sink->records > most && most > 0)
        return FAIL(sink->error, TT_TOO_LARGE, "too_many_records",
                    "The input has more than %" PRIu64 " records.", most);
    if (id.size > LONGEST_ID)
        return REFUSE(sink, TT_UNUSABLE, "invalid_id",
                      "the id is longer than %d bytes. Shorten it; if a sequence follows it, start "
                      "that on a new line.",
                      LONGEST_ID);
    sink->file_records++;
    sink->symbols = 0;
    if (sink->alphabet != TT_ALPHABET_AUTO) {
        tt_sequences *set = collector_set(sink);
        size_t sample;
        if (!set || !find_sample(sink, sample_name, &sample) ||
            !set_open_record(set, sample, id.at, id.size))
            return FAIL_NO_MEMORY(sink->error);
        samples_entry(&set->samples, sample)->is_reads |= sink->dots_are_no_calls;
        set->dots.are_no_calls = sink->dots_are_no_calls;
        set->dots.among_gaps &= sink->file_records > 1;
        if (!sink->side->reserved)
            use_size_hint(sink, set);
        if (ascii_span((const uint8_t *)id.at, id.size, 0x1F, ' ') < id.size) {
            sink->unusual_ids = true;
            drop_invisible_marks(set);
        }
    }
    sink->open = true;
    return TT_OK;
}

tt_status collector_mark_circular(collector *sink)
{
    if (sink->alphabet == TT_ALPHABET_AUTO || !collector_reads_reference(sink))
        return TT_OK;
    tt_sequences *set = sink->side->set;
    return sequences_mark_circular(set, set->count) ? TT_OK : FAIL_NO_MEMORY(sink->error);
}

void collector_shorten_id(collector *sink, size_t size)
{
    char *id = (char *)open_id(sink);
    if (id && strlen(id) > size)
        id[strlen(id) - size] = '\0';
}

/* By the open record. */
static void extend_opening(collector *sink)
{
    if (collector_awaits_opening(sink) && !collector_reads_reference(sink)) {
        sink->opening.records++;
        sink->opening.positions += set_open_length(sink->side->set);
    }
}

tt_status collector_close(collector *sink)
{
    census *counts = &sink->side->counts;
    tt_status status = TT_OK;
    if (sink->symbols > counts->longest_record)
        counts->longest_record = sink->symbols;
    if (sink->alphabet != TT_ALPHABET_AUTO) {
        if (!set_settle_dots(sink->side->set))
            status = FAIL_NO_MEMORY(sink->error);
        else if (set_open_length(sink->side->set) == 0)
            status = collector_warn_at(sink, 0, "empty_record",
                                       "the record has no sequence, and so no words.");
        else if (sink->alphabet == TT_ALPHABET_TEXT && !sink->loose &&
                 sink->options->alphabet == TT_ALPHABET_AUTO)
            status =
                collector_warn_at(sink, 0, "read_as_text",
                                  "the input looks like neither DNA nor protein, and was read as "
                                  "text, in which case matters and nothing is a break. State the "
                                  "alphabet to choose.");
        extend_opening(sink);
        if (status == TT_OK && !set_close_record(sink->side->set))
            status = FAIL_NO_MEMORY(sink->error);
    }
    sink->open = false;
    return status;
}

tt_status collector_end_file(collector *sink)
{
    sink->line = 0;
    sink->opening = (opening_size){0};
    sink->side->annotated |= sink->only_annotates;
    if (sink->file_records > 0 || sink->only_annotates || !sink->name[0])
        return TT_OK;
    return collector_warn(sink, "empty_file",
                          "the file holds no sequence, and counts as no sample.");
}

tt_status collector_refuse_glued_header(collector *sink)
{
    return REFUSE(sink, TT_MALFORMED, "glued_header",
                  "a header starts in the middle of the line. This happens when files are joined "
                  "and one lacks its last line end, or is cut short. Check the sequence, and start "
                  "a new line before the header.");
}

tt_status collector_refuse_lone_annotation(collector *sink)
{
    sink->line = 0;
    return REFUSE(sink, TT_UNSUPPORTED, "unsupported_format",
                  "this is a GFF annotation with no sequence under ##FASTA. Send the FASTA that it "
                  "annotates; in a reference of DNA, the two may stand side by side.");
}

static tt_status refuse_character(collector *sink, uint32_t code_point)
{
    if (code_point == '>' && sink->line > 0)
        return collector_refuse_glued_header(sink);
    if (code_point == '>')
        return REFUSE(sink, TT_UNUSABLE, "invalid_character",
                      "the character '>' at position %" PRIu64
                      " starts a FASTA header, where only a sequence belongs. Send FASTA as it is, "
                      "not inside JSON.",
                      set_open_length(sink->side->set));
    return REFUSE(sink, TT_UNUSABLE, "invalid_character", "%s",
                  set_explain_refusal(sink->side->set, code_point).text);
}

tt_status collector_append(collector *sink, slice *text, bool by_lines)
{
    if (sink->alphabet == TT_ALPHABET_AUTO) {
        sink->symbols += census_add(&sink->side->counts, *text, sink->loose);
        slice_skip(text, text->size);
        return TT_OK;
    }
    appended result = set_append(sink->side->set, text->at, text->size, by_lines);
    slice_skip(text, result.bytes);
    sink->symbols += result.symbols;
    sink->line += by_lines ? result.lines : 0;
    if (result.status == TT_UNUSABLE)
        return refuse_character(sink, result.refused);
    return result.status == TT_OK ? TT_OK : FAIL_NO_MEMORY(sink->error);
}

uint64_t collector_memory(const collector *sink)
{
    uint64_t bytes = 0;
    for (const side *each = sink->sides; each < sink->sides + SIDE_COUNT; each++)
        if (each->set)
            bytes += tt_sequences_bytes(each->set) + each->set->samples.count * sizeof(base_tally) +
                     (each->set->count + each->ids.count) * ID_TABLE_BYTES;
    return bytes;
}

void collector_free(collector *sink)
{
    for (side *each = sink->sides; each < sink->sides + SIDE_COUNT; each++) {
        tt_sequences_free(each->set);
        block_free(&each->ids.slots);
        block_free(&each->tallies);
    }
}
