/* A file goes to the reader as it is or, if it is a form, part by part. Text that turns out to be
 * JSON comes back, and its records are added one by one. */
#include "api/body/body.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/body/fields.h"
#include "api/body/json_body.h"
#include "api/body/multipart.h"
#include "api/samples/opening.h"

struct body {
    body_options options;
    tt_reader *reader;
    json_body json;
    problem *refusal; /* of the call under way, for the reader's callbacks */
    uint64_t bytes;   /* as they came */

    bool mixes_samples;

    /* The file being read. */
    char *name;
    char file_sample[SAMPLE_NAME_SIZE], part_sample[SAMPLE_NAME_SIZE]; /* empty if not named */
    bool recognised;
    form_opening opening;
    multipart *form; /* NULL unless it is one */
    uint64_t parts;
    bool part_begun;
    body_role role;   /* of the file or the part */
    char source[256]; /* and its name, which may be empty */
    size_t head_size, head_capacity;
    char head[]; /* its first bytes, until it is recognised */
};

static bool refuse_size(const body *input, problem *refusal)
{
    return problem_set(
        refusal, 413, "body_too_large",
        "The input is larger than %" PRIu64
        " bytes, once decompressed (--max-body). Send it in several requests, or raise the limit.",
        input->options.limits.max_body);
}

/* The reader is cancelled only by a callback, which has said why. */
static bool refuse_as_reader(const body *input, const tt_error *error, problem *refusal)
{
    const request_limits *limits = &input->options.limits;
    if (error->status == TT_CANCELLED)
        return false;
    if (strcmp(error->code, "body_too_large") == 0)
        return refuse_size(input, refusal);
    if (strcmp(error->code, "too_many_records") == 0)
        return problem_set(
            refusal, 413, error->code,
            "The input has more than %" PRIu64
            " records (--max-records). Send it in several requests, or raise the limit.",
            limits->max_records);
    if (strcmp(error->code, "reference_too_large") == 0)
        return problem_set(
            refusal, 413, error->code,
            "The reference is longer than %" PRIu64
            " positions (--max-compare). Load it as a named reference, or raise the limit.",
            limits->max_compare);
    return problem_from_error(refusal, error);
}

static bool claim_memory(void *context, uint64_t bytes)
{
    body *input = context;
    return memory_claim(&input->options.memory, bytes, input->refusal);
}

static bool gather_json(void *context, const char *text, size_t size)
{
    body *input = context;
    return json_body_feed(&input->json, text, size, input->refusal);
}

bool body_new(const body_options *options, body **input, problem *refusal)
{
    form_opening opening = {0};
    multipart_declare(&opening, options->content_type);
    size_t head_capacity = *opening.declared ? LONGEST_PREAMBLE : LONGEST_GUESS;
    body *made = malloc(sizeof *made + head_capacity);
    if (!made)
        return problem_no_memory(refusal);
    *made = (body){.options = *options, .opening = opening, .head_capacity = head_capacity};
    made->json.options = &made->options;
    tt_read_options reading = {
        .alphabet = options->alphabet,
        .lines = options->lines,
        .size_hint = options->streams_reference ? 0 : options->size_hint,
        .max_bytes = options->limits.max_body,
        .max_records = options->limits.max_records,
        .max_reference_length = options->role == BODY_COMPARE ? options->limits.max_compare : 0,
        .claim = options->memory.claim ? claim_memory : NULL,
        .json = gather_json,
        .context = made,
    };
    tt_error error;
    tt_sequences *none_yet;
    if (tt_reader_new(&reading, &made->reader, &error) != TT_OK ||
        (options->streams_reference &&
         tt_reader_take_reference(made->reader, 1, &none_yet, &error) != TT_OK)) {
        tt_reader_free(made->reader);
        free(made);
        return problem_from_error(refusal, &error);
    }
    tt_reader_keep_openings(made->reader, OPENING_RECORDS, options->opening);
    *input = made;
    return true;
}

static void forget_file(body *input)
{
    free(input->name);
    multipart_free(input->form);
    input->name = NULL;
    input->form = NULL;
    input->recognised = false;
    *input->file_sample = *input->part_sample = '\0';
    input->head_size = input->opening.start = 0;
}

void body_free(body *input)
{
    if (!input)
        return;
    forget_file(input);
    json_body_clear(&input->json);
    tt_reader_free(input->reader);
    free(input);
}

static bool begin_content(body *input, body_role role, const char *name, problem *refusal)
{
    tt_error error;
    tt_side side = role == BODY_REFERENCE ? TT_SIDE_REFERENCE : TT_SIDE_TARGETS;
    input->role = role;
    snprintf(input->source, sizeof input->source, "%s", name ? name : "");
    const char *sample = *input->part_sample ? input->part_sample : input->file_sample;
    return tt_reader_begin_in_sample(input->reader, side, name, sample, &error) == TT_OK ||
           refuse_as_reader(input, &error, refusal);
}

/* A document that holds both sides is read as if it were targets, but the fault may be either's. */
static bool refuse_content(const body *input, const tt_error *error, problem *refusal)
{
    refuse_as_reader(input, error, refusal);
    if (input->role == BODY_COMPARE)
        refusal->cause = TT_CAUSE_UNKNOWN;
    return false;
}

static bool feed_content(void *context, const void *bytes, size_t size, problem *refusal)
{
    body *input = context;
    tt_error error;
    return tt_reader_feed(input->reader, bytes, size, &error) == TT_OK ||
           refuse_content(input, &error, refusal);
}

/* The reader names the file in its own refusals, but it never sees a JSON document. */
static bool name_the_file(const body *input, problem *refusal)
{
    if (input->role != BODY_COMPARE)
        refusal->cause = input->role == BODY_REFERENCE ? TT_CAUSE_REFERENCE : TT_CAUSE_TARGETS;
    if (input->source[0])
        problem_reword(refusal, "File \"%s\": %c%s", input->source,
                       tolower((unsigned char)refusal->detail[0]), refusal->detail + 1);
    return false;
}

static bool end_content(void *context, problem *refusal)
{
    body *input = context;
    tt_error error;
    if (tt_reader_end(input->reader, &error) != TT_OK)
        return refuse_content(input, &error, refusal);
    if (!input->json.text)
        return input->role != BODY_COMPARE ||
               problem_set(refusal, 400, "reference_missing",
                           "A comparison needs both a reference and targets. Send JSON, "
                           "{\"reference\":\"...\",\"targets\":[\"...\"]}, or a form: curl -F "
                           "reference=@FILE -F targets=@FILE.");
    error.status = TT_OK;
    input->mixes_samples = true;
    if (json_body_read(&input->json, input->role, input->reader, &error, refusal))
        return true;
    return error.status == TT_OK ? name_the_file(input, refusal)
                                 : refuse_as_reader(input, &error, refusal);
}

/* A browser sends an empty part with no file's name for a field that was left blank. So a part
 * begins in the reader only once it has a name or a byte. */
static bool begin_part(void *context, const char *name, const char *filename, problem *refusal)
{
    body *input = context;
    tt_side side;
    if (!part_side(input->options.role, name, &side, input->part_sample))
        return refuse_field(refusal, input->options.role, "form part", name);
    input->role = side == TT_SIDE_REFERENCE ? BODY_REFERENCE : BODY_TARGETS;
    input->mixes_samples |= *input->part_sample != '\0';
    input->parts++;
    input->part_begun = *filename;
    return !*filename || begin_content(input, input->role, filename, refusal);
}

static bool feed_part(void *context, const void *bytes, size_t size, problem *refusal)
{
    body *input = context;
    if (!input->part_begun) {
        char name[32];
        snprintf(name, sizeof name, "part %" PRIu64, input->parts);
        input->part_begun = true;
        if (!begin_content(input, input->role, name, refusal))
            return false;
    }
    return feed_content(input, bytes, size, refusal);
}

static bool end_part(void *context, problem *refusal)
{
    const body *input = context;
    return !input->part_begun || end_content(context, refusal);
}

static bool pass_on(body *input, const char *bytes, size_t size, problem *refusal)
{
    return input->form ? multipart_feed(input->form, bytes, size, refusal)
                       : feed_content(input, bytes, size, refusal);
}

/* Passes the head on, once it shows whether the file is a form. */
static bool recognise(body *input, bool is_all, problem *refusal)
{
    static const part_handlers handlers = {begin_part, feed_part, end_part};
    multipart_verdict verdict =
        multipart_recognise(&input->opening, input->head, input->head_size, is_all);
    if (verdict == MULTIPART_UNDECIDED)
        return true;
    input->recognised = true;
    if (verdict == MULTIPART_YES &&
        !(input->form = multipart_new(&input->opening, input->head, &handlers, input)))
        return problem_no_memory(refusal);
    return (input->form || begin_content(input, input->options.role, input->name, refusal)) &&
           pass_on(input, input->head, input->head_size, refusal);
}

static bool feed_file(body *input, const char *bytes, size_t size, problem *refusal)
{
    if (!input->recognised) {
        size_t room = input->head_capacity - input->head_size, taken = size < room ? size : room;
        memcpy(input->head + input->head_size, bytes, taken);
        input->head_size += taken;
        bytes += taken;
        size -= taken;
        if (!recognise(input, taken == room, refusal))
            return false;
    }
    return size == 0 || pass_on(input, bytes, size, refusal);
}

void body_join_sample(body *input, const char *sample, bool in_turn)
{
    input->mixes_samples |= !in_turn;
    size_t size = strlen(sample), cut = size < SAMPLE_NAME_SIZE ? 0 : size - SAMPLE_NAME_SIZE + 1;
    memcpy(input->file_sample, sample + cut, size - cut + 1);
}

bool body_has_samples_in_turn(const body *input)
{
    return !input->mixes_samples;
}

bool body_has_had_form(const body *input)
{
    return input->parts > 0;
}

bool body_begin_file(body *input, const char *name, problem *refusal)
{
    return !name || (input->name = strdup(name)) || problem_no_memory(refusal);
}

bool body_feed(body *input, const void *bytes, size_t size, problem *refusal)
{
    uint64_t most = input->options.limits.max_body, room = most ? most - input->bytes : SIZE_MAX;
    size_t allowed = size < room ? size : room;
    input->refusal = refusal;
    input->bytes += allowed;
    if (allowed > 0 && !feed_file(input, bytes, allowed, refusal))
        return false;
    return allowed == size || refuse_size(input, refusal);
}

bool body_end_file(body *input, problem *refusal)
{
    input->refusal = refusal;
    bool ended = (input->recognised || recognise(input, true, refusal)) &&
                 (input->form ? multipart_end(input->form, refusal) : end_content(input, refusal));
    forget_file(input);
    return ended;
}

bool body_take(body *input, uint64_t least, tt_sequences **batch, problem *refusal)
{
    tt_error error;
    tt_status status = input->options.streams_reference
                           ? tt_reader_take_reference(input->reader, least, batch, &error)
                           : tt_reader_take(input->reader, least, batch, &error);
    return status == TT_OK || refuse_as_reader(input, &error, refusal);
}

bool body_is_form(const body *input)
{
    return input->form != NULL;
}

const tt_reader *body_reader(const body *input)
{
    return input->reader;
}

bool body_finish(body *input, tt_sequences **reference, tt_sequences **targets, problem *refusal)
{
    tt_error error;
    body_role role = input->options.role;
    *reference = *targets = NULL;
    if (tt_reader_finish(input->reader, role == BODY_TARGETS ? NULL : reference,
                         role == BODY_REFERENCE ? NULL : targets, &error) != TT_OK)
        return refuse_as_reader(input, &error, refusal);
    if (!*reference || input->options.streams_reference ||
        tt_sequences_length(*reference) > tt_sequences_breaks(*reference))
        return true;
    tt_sequences_free(*reference);
    tt_sequences_free(*targets);
    *reference = *targets = NULL;
    return body_refuse_empty_reference(refusal);
}

bool body_refuse_empty_reference(problem *refusal)
{
    return problem_set(refusal, 422, "empty_reference",
                       "The reference has no letter: its records are empty, or hold only breaks "
                       "such as N. Check that each sequence starts on the line below its header.");
}
