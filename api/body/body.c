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

struct body {
    body_options options;
    tt_reader *reader;
    json_body json;
    problem *refusal; /* of the call under way, for the reader's callbacks */
    uint64_t bytes;   /* as they came */

    /* The file being read. */
    char *name;
    bool recognised;
    char head[MULTIPART_HEAD_SIZE];
    size_t head_size;
    multipart *form; /* NULL unless it is one */
    uint64_t parts;
    bool part_begun;
    body_role role;   /* of the file or the part */
    char source[256]; /* and its name, which may be empty */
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
    body *made = calloc(1, sizeof *made);
    if (!made)
        return problem_no_memory(refusal);
    made->options = *options;
    made->json.options = &made->options;
    tt_read_options reading = {
        .alphabet = options->alphabet,
        .lines = options->lines,
        .size_hint = options->size_hint,
        .max_bytes = options->limits.max_body,
        .max_records = options->limits.max_records,
        .max_reference_length = options->role == BODY_COMPARE ? options->limits.max_compare : 0,
        .claim = options->memory.claim ? claim_memory : NULL,
        .json = gather_json,
        .context = made,
    };
    tt_error error;
    if (tt_reader_new(&reading, &made->reader, &error) != TT_OK) {
        free(made);
        return problem_from_error(refusal, &error);
    }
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
    input->head_size = 0;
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
    return tt_reader_begin(input->reader, side, name, &error) == TT_OK ||
           refuse_as_reader(input, &error, refusal);
}

static bool feed_content(void *context, const void *bytes, size_t size, problem *refusal)
{
    body *input = context;
    tt_error error;
    return tt_reader_feed(input->reader, bytes, size, &error) == TT_OK ||
           refuse_as_reader(input, &error, refusal);
}

/* The reader names the file in its own refusals, but it never sees a JSON document. */
static bool name_the_file(const body *input, problem *refusal)
{
    uint64_t line = refusal->line;
    if (input->source[0])
        problem_set(refusal, refusal->status, refusal->code, "File \"%s\": %c%s", input->source,
                    tolower((unsigned char)refusal->detail[0]), refusal->detail + 1);
    refusal->line = line;
    return false;
}

static bool end_content(void *context, problem *refusal)
{
    body *input = context;
    tt_error error;
    if (tt_reader_end(input->reader, &error) != TT_OK)
        return refuse_as_reader(input, &error, refusal);
    if (!input->json.text)
        return input->role != BODY_COMPARE ||
               problem_set(refusal, 400, "reference_missing",
                           "A comparison needs both a reference and targets. Send JSON, "
                           "{\"reference\":\"...\",\"targets\":[\"...\"]}, or a form: curl -F "
                           "reference=@FILE -F targets=@FILE.");
    error.status = TT_OK;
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
    if (!field_side(input->options.role, name, &side))
        return refuse_field(refusal, input->options.role, "form part", name);
    input->role = side == TT_SIDE_REFERENCE ? BODY_REFERENCE : BODY_TARGETS;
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

static bool begin_recognised(body *input, bool is_form, problem *refusal)
{
    static const part_handlers handlers = {begin_part, feed_part, end_part};
    input->recognised = true;
    if (is_form && !(input->form = multipart_new(input->head, &handlers, input)))
        return problem_no_memory(refusal);
    return (is_form || begin_content(input, input->options.role, input->name, refusal)) &&
           pass_on(input, input->head, input->head_size, refusal);
}

static bool feed_file(body *input, const char *bytes, size_t size, problem *refusal)
{
    if (!input->recognised && input->head_size == 0 &&
        multipart_recognise(bytes, size) == MULTIPART_NO &&
        !begin_recognised(input, false, refusal))
        return false;
    if (!input->recognised) {
        size_t room = sizeof input->head - input->head_size, taken = size < room ? size : room;
        memcpy(input->head + input->head_size, bytes, taken);
        input->head_size += taken;
        bytes += taken;
        size -= taken;
        multipart_verdict verdict = multipart_recognise(input->head, input->head_size);
        if (verdict == MULTIPART_UNDECIDED)
            return true;
        if (!begin_recognised(input, verdict == MULTIPART_YES, refusal))
            return false;
    }
    return pass_on(input, bytes, size, refusal);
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
    bool ended = (input->recognised || begin_recognised(input, false, refusal)) &&
                 (input->form ? multipart_end(input->form, refusal) : end_content(input, refusal));
    forget_file(input);
    return ended;
}

bool body_take(body *input, uint64_t least, tt_sequences **batch, problem *refusal)
{
    tt_error error;
    return tt_reader_take(input->reader, input->form ? UINT64_MAX : least, batch, &error) ==
               TT_OK ||
           refuse_as_reader(input, &error, refusal);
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
    if (!*reference || tt_sequences_length(*reference) > tt_sequences_breaks(*reference))
        return true;
    tt_sequences_free(*reference);
    tt_sequences_free(*targets);
    *reference = *targets = NULL;
    return problem_set(refusal, 422, "empty_reference",
                       "The reference has no letter: its records are empty, or hold only breaks "
                       "such as N. Check that each sequence starts on the line below its header.");
}
