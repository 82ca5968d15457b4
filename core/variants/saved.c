/* A called sample as one line of text, so that runs on different machines can be gathered.
 *
 *   telltale-calls-1 DIGEST CIRCLES NAME FOLLOWING summary changes called clear missing CRC
 *
 * One space parts the words. NAME and a change's letters start with a colon, and have %XX for any
 * byte that is not plainly printable. The rest are numbers, by the tables below; a list starts with
 * its length. A line is untrusted: its CRC finds accidents, and is_sound what a forger could add.
 *
 * Users keep these lines, so format 1 is read for ever: its tables and the values of their enums
 * never change, and anything more needs a new number. tests/core/calls_v1 holds it to that. */
#include <endian.h>
#include <inttypes.h>
#include <isa-l/crc64.h>
#include <stdio.h>

#include "core/base/error.h"
#include "core/reference/reference.h"
#include "core/variants/calls.h"

#define MAGIC "telltale-calls-"
#define OPENING MAGIC "1 "

/* A share is kept as the bits of its double, which rise with it. These are those of 1024. */
#define MOST_SHARE UINT64_C(0x4090000000000000)

enum { WORD_BYTES = 21 }; /* a space and a number */

typedef struct field {
    size_t offset, size;
    uint64_t most;
} field;

#define FIELD(type, name, most)                                                                    \
    {                                                                                              \
        offsetof(type, name), sizeof((type){0}.name), most                                         \
    }

static const field summary_fields[] = {
    FIELD(tt_sample_calls, kind, TT_SAMPLE_READS),
    FIELD(tt_sample_calls, targets, INT64_MAX),
    FIELD(tt_sample_calls, letters, INT64_MAX),
    FIELD(tt_sample_calls, placed_letters, INT64_MAX),
    FIELD(tt_sample_calls, called_letters, INT64_MAX),
    FIELD(tt_sample_calls, missing_letters, INT64_MAX),
    FIELD(tt_sample_calls, covered_letters, INT64_MAX),
    FIELD(tt_sample_calls, depth, UINT32_MAX),
    FIELD(tt_sample_calls, min_depth, UINT32_MAX),
    FIELD(tt_sample_calls, min_fraction, MOST_SHARE),
    FIELD(tt_sample_calls, error_rate, MOST_SHARE),
    FIELD(tt_sample_calls, identical, true),
    FIELD(tt_sample_calls, unrelated, true),
    FIELD(tt_sample_calls, joins_ends, true),
    {0},
};

static const field change_fields[] = {
    FIELD(tt_change, kind, TT_CHANGE_JUNCTION),
    FIELD(tt_change, doubt, TT_DOUBT_COMPLEX),
    FIELD(tt_change, record, INT64_MAX),
    FIELD(tt_change, span.start, INT64_MAX),
    FIELD(tt_change, span.end, INT64_MAX),
    FIELD(tt_change, depth, UINT32_MAX),
    FIELD(tt_change, support, UINT32_MAX),
    FIELD(tt_change, after, true),
    FIELD(tt_change, has_mate, true),
    FIELD(tt_change, mate.record, INT64_MAX),
    FIELD(tt_change, mate.position, INT64_MAX),
    FIELD(tt_change, mate.after, true),
    {0},
};

static const field stretch_fields[] = {
    FIELD(tt_stretch, record, INT64_MAX),
    FIELD(tt_stretch, span.start, INT64_MAX),
    FIELD(tt_stretch, span.end, INT64_MAX),
    {0},
};

/* A field's bytes, as a number of its size. */
typedef union field_value {
    uint8_t one;
    uint32_t four;
    uint64_t eight;
} field_value;

static uint64_t checksum_of(const char *start, const char *end)
{
    return crc64_ecma_refl(0, (const unsigned char *)start, (uint64_t)(end - start));
}

/* CIRCLES is their count where that says which they are: none of the records, or all. Otherwise it
 * is a checksum of their numbers, with a bit set that no count has. A line may also have the bare
 * count there, which must still be taken. */
static uint64_t circles_word(const tt_reference *reference)
{
    const uint64_t mark = UINT64_C(1) << 62;
    size_t count = tt_reference_circle_count(reference);
    if (count == 0 || count == reference->info.records)
        return count;
    const circle *circles = reference->records.circles.data;
    uint64_t checksum = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t record = htole64(circles[i].record);
        checksum = crc64_ecma_refl(checksum, (const unsigned char *)&record, sizeof record);
    }
    return mark | checksum % mark;
}

/* ---- Saving ---- */

static char *put_number(char *at, uint64_t number)
{
    return at + snprintf(at, WORD_BYTES + 1, " %" PRIu64, number);
}

static char *put_text(char *at, const char *text, size_t size)
{
    at = stpcpy(at, " :");
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = (uint8_t)text[i];
        at += snprintf(at, 4, byte <= ' ' || byte > '~' || byte == '%' ? "%%%02X" : "%c", byte);
    }
    return at;
}

static char *put_fields(char *at, const field *fields, const void *item)
{
    for (; fields->size; fields++) {
        field_value value = {0};
        memcpy(&value, (const char *)item + fields->offset, fields->size);
        at = put_number(at, fields->size == 1   ? value.one
                            : fields->size == 4 ? value.four
                                                : value.eight);
    }
    return at;
}

static char *put_stretches(char *at, const tt_stretch *stretches, size_t count)
{
    at = put_number(at, count);
    for (size_t i = 0; i < count; i++)
        at = put_fields(at, stretch_fields, &stretches[i]);
    return at;
}

size_t tt_calls_save_size(const tt_calls *calls, size_t number)
{
    enum { OTHER_WORDS = 16 };
    const tt_sample_calls *sample = tt_calls_sample(calls, number);
    size_t text = strlen(sample->name);
    for (size_t i = 0; i < sample->change_count; i++)
        text += sample->changes[i].length;
    size_t stretches = sample->called_count + sample->clear_count + sample->missing_count;
    size_t tables = sizeof summary_fields + sample->change_count * sizeof change_fields +
                    stretches * sizeof stretch_fields;
    return TT_DIGEST_SIZE + 3 * text + (OTHER_WORDS + tables / sizeof(field)) * WORD_BYTES;
}

size_t tt_calls_save(const tt_calls *calls, size_t number, char *line)
{
    const tt_reference *reference = calls_reference(calls);
    const tt_sample_calls *sample = tt_calls_sample(calls, number);
    char *at = stpcpy(stpcpy(line, OPENING), reference->info.digest);
    at = put_number(at, calls_result(calls, number)->only_counts_circles
                            ? tt_reference_circle_count(reference)
                            : circles_word(reference));
    at = put_text(at, sample->name, strlen(sample->name));
    at = put_number(at, tt_calls_sample_count(calls) - number - 1);
    at = put_fields(at, summary_fields, sample);
    at = put_number(at, sample->change_count);
    for (size_t i = 0; i < sample->change_count; i++) {
        at = put_fields(at, change_fields, &sample->changes[i]);
        at = put_text(at, sample->changes[i].letters, sample->changes[i].length);
    }
    at = put_stretches(at, sample->called, sample->called_count);
    at = put_stretches(at, sample->clear, sample->clear_count);
    at = put_stretches(at, sample->missing, sample->missing_count);
    at = put_number(at, checksum_of(line, at));
    *at++ = '\n';
    return (size_t)(at - line);
}

/* ---- Parsing ---- */

/* After a failure, which stays in `status`, the takers give zeros. */
typedef struct line_parser {
    const char *at, *end;
    tt_status status;
} line_parser;

static bool expect(line_parser *self, bool holds, tt_status otherwise)
{
    if (self->status == TT_OK && !holds)
        self->status = otherwise;
    return self->status == TT_OK;
}

static bool skip(line_parser *self, const char *text)
{
    size_t size = strlen(text);
    bool is_there = (size_t)(self->end - self->at) >= size && memcmp(self->at, text, size) == 0;
    self->at += is_there ? size : 0;
    return is_there;
}

static uint64_t take_number(line_parser *self, uint64_t most)
{
    expect(self, skip(self, " ") && self->at < self->end && *self->at != ' ', TT_MALFORMED);
    uint64_t number = 0;
    for (; self->status == TT_OK && self->at < self->end && *self->at != ' '; self->at++) {
        unsigned digit = (unsigned)(*self->at - '0');
        expect(self, digit < 10 && digit <= most && number <= (most - digit) / 10, TT_MALFORMED);
        number = 10 * number + digit;
    }
    return self->status == TT_OK ? number : 0;
}

static unsigned take_hex_digit(line_parser *self)
{
    static const char digits[] = "0123456789ABCDEF";
    const char *found = self->at < self->end && *self->at ? strchr(digits, *self->at++) : NULL;
    return expect(self, found != NULL, TT_MALFORMED) ? (unsigned)(found - digits) : 0;
}

/* Appends it to a list of char, and returns its size. */
static size_t take_text(line_parser *self, list *text)
{
    size_t before = text->count;
    expect(self, skip(self, " :"), TT_MALFORMED);
    while (self->status == TT_OK && self->at < self->end && *self->at != ' ') {
        char byte = *self->at++;
        if (byte == '%') {
            unsigned high = take_hex_digit(self);
            byte = (char)(16 * high + take_hex_digit(self));
        }
        expect(self, byte != '\0', TT_MALFORMED);
        expect(self, LIST_ADD(text, byte), TT_NO_MEMORY);
    }
    return text->count - before;
}

static void take_fields(line_parser *self, const field *fields, void *item)
{
    for (; fields->size; fields++) {
        uint64_t number = take_number(self, fields->most);
        field_value value = fields->size == 1   ? (field_value){.one = (uint8_t)number}
                            : fields->size == 4 ? (field_value){.four = (uint32_t)number}
                                                : (field_value){.eight = number};
        memcpy((char *)item + fields->offset, &value, fields->size);
    }
}

static void take_changes(line_parser *self, sample_calls *sample)
{
    expect(self, list_reserve(&sample->letters, 0, 1), TT_NO_MEMORY);
    for (uint64_t left = take_number(self, INT64_MAX); left > 0 && self->status == TT_OK; left--) {
        tt_change change = {0};
        take_fields(self, change_fields, &change);
        change.length = take_text(self, &sample->letters);
        expect(self, LIST_ADD(&sample->changes, change), TT_NO_MEMORY);
    }
}

static void take_stretches(line_parser *self, list *stretches)
{
    for (uint64_t left = take_number(self, INT64_MAX); left > 0 && self->status == TT_OK; left--) {
        tt_stretch each = {0};
        take_fields(self, stretch_fields, &each);
        expect(self, LIST_ADD(stretches, each), TT_NO_MEMORY);
    }
}

/* ---- What the users of a sample rely on ---- */

static bool lies_in(const tt_reference *reference, size_t record, tt_span span)
{
    if (record >= reference->info.records)
        return false;
    uint64_t length = tt_reference_record(reference, record).length;
    return length > 0 && span.start <= span.end && span.end <= length;
}

static bool is_sound_change(const tt_reference *reference, const tt_change *change)
{
    tt_breakend mate = change->mate;
    if (!lies_in(reference, change->record, change->span) ||
        (change->has_mate &&
         !lies_in(reference, mate.record, (tt_span){mate.position, mate.position + 1})))
        return false;
    for (size_t i = 0; i < change->length; i++)
        if (!strchr("ACGTN", change->letters[i]))
            return false;
    uint64_t size = change->span.end - change->span.start;
    switch (change->kind) {
    case TT_CHANGE_SUBSTITUTION:
        return size == 1 && change->length == 1;
    case TT_CHANGE_INSERTION:
        return size == 0 && change->length > 0;
    case TT_CHANGE_JUNCTION:
        return size == 1;
    default:
        return size > 0;
    }
}

static bool are_sound_stretches(const tt_reference *reference, const tt_stretch *all, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!lies_in(reference, all[i].record, all[i].span) ||
            (i > 0 &&
             (all[i - 1].record != all[i].record ? all[i - 1].record > all[i].record
                                                 : all[i - 1].span.end > all[i].span.start)))
            return false;
    return true;
}

static bool is_sound(const tt_reference *reference, const tt_sample_calls *sample)
{
    const tt_change *all = sample->changes;
    for (size_t i = 0; i < sample->change_count; i++)
        if (!is_sound_change(reference, &all[i]) ||
            (i > 0 &&
             (all[i - 1].record != all[i].record ? all[i - 1].record > all[i].record
                                                 : all[i - 1].span.start > all[i].span.start)))
            return false;
    uint64_t length = reference->info.length;
    return sample->kind != TT_SAMPLE_AUTO && sample->placed_letters <= sample->letters &&
           sample->called_letters <= length && sample->covered_letters <= length &&
           are_sound_stretches(reference, sample->called, sample->called_count) &&
           are_sound_stretches(reference, sample->clear, sample->clear_count) &&
           are_sound_stretches(reference, sample->missing, sample->missing_count);
}

/* ---- Restoring ---- */

static tt_status refuse_damaged(tt_error *error)
{
    return FAIL(error, TT_MALFORMED, "damaged_calls",
                "These calls are cut short or altered. Call the samples again.");
}

static tt_status refuse_topology(tt_error *error)
{
    return FAIL(error, TT_UNUSABLE, "other_reference",
                "These calls were made with another topology: other records of the reference were "
                "circles. Give it as it was then, or call the samples again.");
}

/* A circle is read through its origin, so a junction there shows that it was called as a line. */
static bool has_cut_circle(const tt_reference *reference, const tt_sample_calls *sample)
{
    for (size_t i = 0; sample->joins_ends && i < sample->change_count; i++) {
        const tt_change *change = &sample->changes[i];
        tt_record_info record = tt_reference_record(reference, change->record);
        if (record.circular && change->has_mate && change->mate.record == change->record &&
            !change->after && change->span.start == 0 && change->mate.after &&
            change->mate.position + 1 == record.length)
            return true;
    }
    return false;
}

/* Leaves the parser at the circles, and its end before the CRC. */
static tt_status check_frame(line_parser *self, const tt_reference *reference, tt_error *error)
{
    const char *start = self->at;
    if (!skip(self, OPENING))
        return FAIL(error, TT_MALFORMED, "not_calls", "%s",
                    skip(self, MAGIC)
                        ? "A later release of Telltale saved these calls. Upgrade to read them."
                        : "These are not saved calls.");
    const char *last = memrchr(start, ' ', (size_t)(self->end - start));
    line_parser checksum = {last, self->end - 1, TT_OK};
    if (self->end[-1] != '\n' || last < self->at ||
        take_number(&checksum, UINT64_MAX) != checksum_of(start, last))
        return refuse_damaged(error);
    self->end = last;
    if (!skip(self, reference->info.digest))
        return FAIL(error, TT_UNUSABLE, "other_reference",
                    "These calls were made against another reference.");
    return TT_OK;
}

tt_status tt_calls_restore(tt_calls *calls, const char *line, size_t size, uint64_t *following,
                           tt_error *error)
{
    const tt_reference *reference = calls_reference(calls);
    line_parser parser = {line, line + size, TT_OK};
    tt_status status = check_frame(&parser, reference, error);
    if (status != TT_OK)
        return status;
    uint64_t circles = take_number(&parser, INT64_MAX);
    list name = {0};
    sample_calls sample = {.only_counts_circles = circles != circles_word(reference)};
    if (parser.status == TT_OK && sample.only_counts_circles &&
        circles != tt_reference_circle_count(reference))
        return refuse_topology(error);
    take_text(&parser, &name);
    expect(&parser, list_extend(&name, "", 1, 1), TT_NO_MEMORY);
    *following = take_number(&parser, INT64_MAX);
    take_fields(&parser, summary_fields, &sample.summary);
    take_changes(&parser, &sample);
    take_stretches(&parser, &sample.called);
    take_stretches(&parser, &sample.clear);
    take_stretches(&parser, &sample.missing);
    if (expect(&parser, parser.at == parser.end, TT_MALFORMED))
        sample_calls_link(&sample);
    if (parser.status == TT_OK &&
        expect(&parser, is_sound(reference, &sample.summary), TT_MALFORMED) &&
        expect(&parser, !sample.only_counts_circles || !has_cut_circle(reference, &sample.summary),
               TT_UNUSABLE))
        expect(&parser, calls_adopt(calls, name.memory.data, &sample), TT_NO_MEMORY);
    list_free(&name);
    if (parser.status == TT_OK)
        return TT_OK;
    sample_calls_free(&sample);
    if (parser.status == TT_UNUSABLE)
        return refuse_topology(error);
    return parser.status == TT_NO_MEMORY ? FAIL_NO_MEMORY(error) : refuse_damaged(error);
}
