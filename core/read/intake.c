#include "core/read/intake.h"

#include <inttypes.h>

#include "core/base/error.h"

/* How much input the guess is based on. */
enum { LOG_CAPACITY = 1 << 20 };

typedef enum event_kind {
    EVENT_BEGIN,
    EVENT_BAM,
    EVENT_TEXT,
    EVENT_RARE_END,
    EVENT_RARE_END_AMONG_COMMON,
    EVENT_END,
    EVENT_END_UNPARSED,
    EVENT_UNCLOSED_BGZF,
    EVENT_RECORD
} event_kind;

/* In the log, the three strings follow the event, the first two with their terminators. */
typedef struct event {
    event_kind kind;
    tt_side side;
    slice name; /* of a file or a sample; NULL for the sample of the last file */
    slice id;   /* of a record; for a file, its sample, or empty */
    slice text;
} event;

static slice with_terminator(const char *text)
{
    return (slice){text, text ? strlen(text) + 1 : 0};
}

void intake_start(intake *input, const tt_read_options *options, tt_error *error)
{
    input->sink.options = options;
    input->sink.error = error;
    input->sink.alphabet = options->alphabet;
    input->sink.expected_bytes = options->size_hint;
    input->log_capacity = LOG_CAPACITY;
    collector_begin_file(&input->sink, TT_SIDE_TARGETS, "");
    input->sink.line = 0;
}

void intake_free(intake *input)
{
    collector_free(&input->sink);
    parser_free(&input->parser);
    block_free(&input->log.memory);
}

static tt_status apply_record(collector *sink, const event *record)
{
    sink->side = &sink->sides[record->side];
    sink->loose = true;
    sink->dots_are_no_calls = false;
    slice text = record->text, id = {record->id.at, record->id.size - 1};
    tt_status status = collector_open(sink, record->name.size ? record->name.at : NULL, id);
    if (status == TT_OK)
        status = check_prose(sink, text);
    if (status == TT_OK)
        status = collector_append(sink, &text, false);
    return status == TT_OK ? collector_close(sink) : status;
}

/* The records of a file that was not parsed are added after its end. */
static tt_status end_unparsed_file(intake *input)
{
    bool awaited = input->awaits_records;
    input->awaits_records = false;
    return awaited ? collector_end_file(&input->sink) : TT_OK;
}

static tt_status begin_file(intake *input, const event *file)
{
    tt_status status = end_unparsed_file(input);
    collector_begin_file(&input->sink, file->side, file->name.at);
    memcpy(input->sink.sample, file->id.at, file->id.size);
    parser_begin(&input->parser, &input->sink);
    return status;
}

static tt_status dispatch(intake *input, const event *next)
{
    switch (next->kind) {
    case EVENT_BEGIN:
        return begin_file(input, next);
    case EVENT_BAM:
        return parser_expect_bam(&input->parser);
    case EVENT_TEXT:
        return parser_feed(&input->parser, next->text);
    case EVENT_RARE_END:
    case EVENT_RARE_END_AMONG_COMMON:
        return parser_feed_rare_end(&input->parser, next->text, next->kind != EVENT_RARE_END);
    case EVENT_END:
        return parser_end(&input->parser);
    case EVENT_END_UNPARSED:
        input->sink.line = 0;
        input->awaits_records = true;
        return TT_OK;
    case EVENT_UNCLOSED_BGZF:
        return collector_warn(&input->sink, "bgzf_unclosed",
                              "the BGZF data lacks its closing block, as some programs write it. "
                              "Its last record seems whole, but if the file was cut short, later "
                              "ones are missing.");
    default:
        return apply_record(&input->sink, next);
    }
}

/* A reference that grew too long did so before whatever else stopped it. */
static tt_status apply(intake *input, const event *next)
{
    tt_status status = dispatch(input, next);
    const tt_sequences *reference = input->sink.sides[TT_SIDE_REFERENCE].set;
    uint64_t most = input->sink.options->max_reference_length;
    if (most > 0 && reference && tt_sequences_length(reference) > most)
        return FAIL(input->sink.error, TT_TOO_LARGE, "reference_too_large",
                    "The reference is longer than %" PRIu64 " positions.", most);
    return status;
}

static event read_event(slice *log)
{
    event next;
    memcpy(&next, log->at, sizeof next);
    next.name.at = log->at + sizeof next;
    next.id.at = next.name.at + next.name.size;
    next.text.at = next.id.at + next.id.size;
    slice_skip(log, sizeof next + next.name.size + next.id.size + next.text.size);
    return next;
}

static bool log_slice(string_pool *log, slice text)
{
    return text.size == 0 || pool_extend(log, text.at, text.size);
}

/* Text joins the text before it, so that the log fills alike however the input was cut. */
static bool log_event(intake *input, const event *next)
{
    string_pool *log = &input->log;
    event last = {.kind = EVENT_BEGIN};
    if (log->size > 0)
        memcpy(&last, (char *)log->memory.data + input->last_event, sizeof last);
    if (next->kind == EVENT_TEXT && last.kind == EVENT_TEXT) {
        last.text.size += next->text.size;
        memcpy((char *)log->memory.data + input->last_event, &last, sizeof last);
        return log_slice(log, next->text);
    }
    input->last_event = log->size;
    return pool_extend(log, next, sizeof *next) && log_slice(log, next->name) &&
           log_slice(log, next->id) && log_slice(log, next->text);
}

/* Chooses the alphabet now, unless it is known. */
static tt_status settle(intake *input)
{
    collector *sink = &input->sink;
    if (sink->alphabet != TT_ALPHABET_AUTO)
        return TT_OK;
    tt_status status = collector_guess_alphabet(sink, &sink->alphabet);
    sink->sides[TT_SIDE_TARGETS].counts = sink->sides[TT_SIDE_REFERENCE].counts = (census){0};
    sink->records = 0;
    sink->open = input->awaits_records = false;
    collector_begin_file(sink, TT_SIDE_TARGETS, "");
    sink->line = 0;
    for (slice log = {input->log.memory.data, input->log.size}; log.size > 0 && status == TT_OK;) {
        event next = read_event(&log);
        status = apply(input, &next);
    }
    block_free(&input->log.memory);
    input->log.size = 0;
    return status;
}

static bool has_counted_letters(const collector *sink)
{
    return census_total(&sink->sides[TT_SIDE_TARGETS].counts) +
               census_total(&sink->sides[TT_SIDE_REFERENCE].counts) >
           0;
}

/* A failure while counting comes again when the log is parsed, and then knows its record. */
static tt_status take_event(intake *input, const event *next)
{
    if (input->sink.alphabet != TT_ALPHABET_AUTO)
        return apply(input, next);
    if (!log_event(input, next))
        return FAIL_NO_MEMORY(input->sink.error);
    tt_status status = apply(input, next);
    if (status == TT_NO_MEMORY)
        return status;
    if (status == TT_OK && input->log.size < input->log_capacity)
        return TT_OK;
    if (status != TT_OK || has_counted_letters(&input->sink))
        return settle(input);
    input->log_capacity = 2 * input->log.size;
    return TT_OK;
}

tt_status intake_begin(intake *input, tt_side which, const char *name, const char *sample)
{
    tt_status status = take_event(input, &(event){.kind = EVENT_BEGIN,
                                                  .side = which,
                                                  .name = with_terminator(name),
                                                  .id = with_terminator(sample)});
    return status == TT_OK ? take_event(input, &(event){.kind = EVENT_TEXT, .text = {"", 0}})
                           : status;
}

tt_status intake_bam(intake *input)
{
    return take_event(input, &(event){.kind = EVENT_BAM});
}

tt_status intake_text(intake *input, slice text)
{
    tt_status status = TT_OK;
    while (text.size > 0 && status == TT_OK) {
        bool guessing = input->sink.alphabet == TT_ALPHABET_AUTO;
        slice part = guessing ? slice_head(text, input->log_capacity - input->log.size) : text;
        slice_skip(&text, part.size);
        status = take_event(input, &(event){.kind = EVENT_TEXT, .text = part});
    }
    return status;
}

tt_status intake_rare_end(intake *input, slice character, bool among_common)
{
    event_kind kind = among_common ? EVENT_RARE_END_AMONG_COMMON : EVENT_RARE_END;
    return take_event(input, &(event){.kind = kind, .text = character});
}

tt_status intake_finish(intake *input)
{
    tt_status status = settle(input);
    if (status == TT_OK)
        status = end_unparsed_file(input);
    return status == TT_OK ? collector_check_guess(&input->sink) : status;
}

tt_status intake_end(intake *input, bool parsed)
{
    return take_event(input, &(event){.kind = parsed ? EVENT_END : EVENT_END_UNPARSED});
}

tt_status intake_unclosed_bgzf(intake *input)
{
    return take_event(input, &(event){.kind = EVENT_UNCLOSED_BGZF});
}

tt_status intake_record(intake *input, tt_side which, const char *sample, const char *id,
                        slice text)
{
    return take_event(
        input, &(event){EVENT_RECORD, which, with_terminator(sample), with_terminator(id), text});
}
