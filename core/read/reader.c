/* The reader's public functions. */
#include "core/read/reader.h"

#include <stdlib.h>

#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/read/handover.h"

enum { MOST_BETWEEN_CLAIMS = 1 << 20 };

static tt_status conclude(tt_reader *reader, tt_status status, tt_error *error)
{
    reader->status = status;
    if (status != TT_OK && error)
        *error = reader->error;
    return status;
}

static tt_status require(tt_reader *reader, bool allowed, const char *rule)
{
    if (reader->status != TT_OK || allowed)
        return reader->status;
    return FAIL(&reader->error, TT_INVALID_ARGUMENT, "invalid_argument", "%s", rule);
}

/* A byte of text may be logged, and then become a code point. An eighth is claimed to spare. */
tt_status reader_claim(tt_reader *reader, size_t incoming)
{
    if (!reader->options.claim)
        return TT_OK;
    const intake *input = &reader->intake;
    uint64_t needed = sizeof *reader + collector_memory(&input->sink) + input->parser.held.size +
                      (input->log.size + incoming) * (1 + sizeof(uint32_t));
    for (size_t i = 0; i < LAYER_COUNT; i++)
        needed += unpacker_memory(reader->layers[i].unpacker);
    uint64_t more = needed > reader->claimed ? needed + needed / 8 - reader->claimed : 0;
    reader->read_since_claim += incoming;
    if (more == 0 && reader->read_since_claim < MOST_BETWEEN_CLAIMS)
        return TT_OK;
    if (!reader->options.claim(reader->options.context, more))
        return FAIL_CANCELLED(&reader->error);
    reader->claimed += more;
    reader->read_since_claim = 0;
    return TT_OK;
}

tt_status tt_reader_new(const tt_read_options *options, tt_reader **reader, tt_error *error)
{
    if (options && (unsigned)options->alphabet > TT_ALPHABET_TEXT)
        return FAIL(error, TT_INVALID_ARGUMENT, "invalid_argument", "There is no such alphabet.");
    tt_reader *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_NO_MEMORY(error);
    if (options)
        made->options = *options;
    intake_start(&made->intake, &made->options, &made->error);
    layers_clear(made);
    *reader = made;
    return TT_OK;
}

void tt_reader_free(tt_reader *reader)
{
    if (!reader)
        return;
    layers_clear(reader);
    intake_free(&reader->intake);
    free(reader);
}

tt_status tt_reader_begin(tt_reader *reader, tt_side which, const char *name, tt_error *error)
{
    tt_status status =
        require(reader, reader->phase == BETWEEN_FILES && (unsigned)which < SIDE_COUNT,
                "A file begins on one of the two sides, after the last has ended.");
    if (status != TT_OK)
        return conclude(reader, status, error);
    char shown[NAME_CAPACITY] = "";
    if (name) {
        size_t size = strlen(name), kept = size < sizeof shown ? size : sizeof shown - 1;
        memcpy(shown, name + size - kept, kept);
        utf8_repair(shown);
    }
    reader->phase = IN_FILE;
    return conclude(reader, intake_begin(&reader->intake, which, shown), error);
}

tt_status tt_reader_feed(tt_reader *reader, const void *bytes, size_t size, tt_error *error)
{
    tt_status status = require(reader, reader->phase == IN_FILE, "No file has begun.");
    if (status == TT_OK && size > 0)
        status = layers_feed(reader, (slice){bytes, size});
    return conclude(reader, status, error);
}

tt_status tt_reader_end(tt_reader *reader, tt_error *error)
{
    tt_status status = require(reader, reader->phase == IN_FILE, "No file has begun.");
    if (status == TT_OK)
        status = layers_end(reader);
    if (status == TT_OK)
        status = intake_end(&reader->intake, !reader->is_json);
    reader->guessed_encoding |= reader->decoder.guessed;
    reader->phase = BETWEEN_FILES;
    layers_clear(reader);
    return conclude(reader, status, error);
}

tt_status tt_reader_add(tt_reader *reader, tt_side which, const char *sample, const char *id,
                        const char *text, size_t size, tt_error *error)
{
    id = id ? id : "";
    bool valid = is_utf8(text, size) && is_utf8(id, strlen(id)) &&
                 (!sample || is_utf8(sample, strlen(sample)));
    tt_status status =
        require(reader, valid && reader->phase == BETWEEN_FILES && (unsigned)which < SIDE_COUNT,
                "A record is added in UTF-8, to one of the two sides, between files.");
    if (status == TT_OK)
        status = reader_claim(reader, size);
    if (status == TT_OK)
        status = intake_record(&reader->intake, which, sample, id, (slice){size ? text : "", size});
    return conclude(reader, status, error);
}

tt_status tt_reader_take(tt_reader *reader, uint64_t least, tt_sequences **batch, tt_error *error)
{
    tt_status status = require(reader, reader->phase != FINISHED, "The reader has finished.");
    if (status == TT_OK)
        status = handover_batch(&reader->intake.sink, least, batch);
    return conclude(reader, status, error);
}

/* The guess matters only if such a character ended up in an id or a sequence. */
static tt_status warn_of_encoding(tt_reader *reader, tt_side which)
{
    collector *sink = &reader->intake.sink;
    if (!reader->guessed_encoding || !(sink->unusual_ids || sink->alphabet == TT_ALPHABET_TEXT))
        return TT_OK;
    collector_begin_file(sink, which, "");
    sink->line = 0;
    return collector_warn(sink, "encoding_guessed",
                          "bytes that are not UTF-8 were read as Windows-1252. If ids or words "
                          "look wrong, save the file as UTF-8.");
}

tt_status tt_reader_finish(tt_reader *reader, tt_sequences **reference, tt_sequences **targets,
                           tt_error *error)
{
    tt_status status = require(reader, reader->phase == BETWEEN_FILES,
                               "A reader finishes once, after its last file has ended.");
    reader->phase = FINISHED;
    if (status == TT_OK)
        status = intake_finish(&reader->intake);
    if (status == TT_OK)
        status = warn_of_encoding(reader, targets ? TT_SIDE_TARGETS : TT_SIDE_REFERENCE);
    if (status == TT_OK)
        status = handover_rest(&reader->intake.sink, reference, targets);
    return conclude(reader, status, error);
}
