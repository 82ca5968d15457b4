/* The reader's public functions. */
#include "core/read/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/utf8.h"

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
    uint64_t needed = sizeof *reader + collector_memory(&input->sink) +
                      parser_memory(&input->parser) +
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

/* The end of a long name says the most. */
static void shorten_name(const char *name, char shown[NAME_CAPACITY])
{
    size_t size = name ? strlen(name) : 0, kept = size < NAME_CAPACITY ? size : NAME_CAPACITY - 1;
    memcpy(shown, name ? name + size - kept : "", kept + 1);
    utf8_repair(shown);
}

tt_status tt_reader_begin_in_sample(tt_reader *reader, tt_side which, const char *name,
                                    const char *sample, tt_error *error)
{
    tt_status status =
        require(reader, reader->phase == BETWEEN_FILES && (unsigned)which < SIDE_COUNT,
                "A file begins on one of the two sides, after the last has ended.");
    if (status != TT_OK)
        return conclude(reader, status, error);
    char shown[NAME_CAPACITY], shown_sample[NAME_CAPACITY];
    shorten_name(name, shown);
    shorten_name(sample, shown_sample);
    reader->phase = IN_FILE;
    return conclude(reader, intake_begin(&reader->intake, which, shown, shown_sample), error);
}

tt_status tt_reader_begin(tt_reader *reader, tt_side which, const char *name, tt_error *error)
{
    return tt_reader_begin_in_sample(reader, which, name, NULL, error);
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
        status = collector_take_batch(&reader->intake.sink, least, batch);
    return conclude(reader, status, error);
}

void tt_reader_keep_openings(tt_reader *reader, size_t records, uint64_t positions)
{
    reader->intake.sink.kept_whole = (opening_size){records, positions};
}

tt_status tt_reader_take_reference(tt_reader *reader, uint64_t least, tt_sequences **batch,
                                   tt_error *error)
{
    tt_status status = require(reader, reader->phase != FINISHED, "The reader has finished.");
    if (status == TT_OK)
        status =
            collector_take_reference(&reader->intake.sink, least, reader->phase == IN_FILE, batch);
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
    if (status == TT_OK && reference) /* its genes are yet to be frozen */
        status = reader_claim(reader, 0);
    if (status == TT_OK)
        status = collector_take_rest(&reader->intake.sink, reference, targets);
    return conclude(reader, status, error);
}

/* ---- A whole file, by its path ---- */

/* Large enough that system calls cost little, small enough to stay in the cache. */
enum { CHUNK = 256 << 10 };

static tt_status refuse_path(const char *path, tt_error *error)
{
    char reason[128];
    return FAIL(error, TT_IO, "unreadable_file", "Cannot read \"%s\": %s.", path,
                strerror_r(errno, reason, sizeof reason));
}

static tt_status feed_file(tt_reader *reader, int file, const char *path, void *buffer,
                           tt_error *error)
{
    tt_status status = tt_reader_begin(reader, TT_SIDE_REFERENCE, path, error);
    while (status == TT_OK) {
        ssize_t size = read(file, buffer, CHUNK);
        if (size == 0)
            return tt_reader_end(reader, error);
        if (size > 0)
            status = tt_reader_feed(reader, buffer, (size_t)size, error);
        else if (errno != EINTR)
            status = refuse_path(path, error);
    }
    return status;
}

tt_status tt_sequences_read(const char *path, tt_alphabet alphabet, tt_sequences **sequences,
                            tt_error *error)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return refuse_path(path, error);
    tt_reader *reader = NULL;
    struct stat about;
    tt_read_options options = {.alphabet = alphabet};
    if (fstat(file, &about) == 0 && S_ISREG(about.st_mode))
        options.size_hint = (uint64_t)about.st_size;
    void *buffer = malloc(CHUNK);
    tt_status status = buffer ? tt_reader_new(&options, &reader, error) : FAIL_NO_MEMORY(error);
    if (status == TT_OK)
        status = feed_file(reader, file, path, buffer, error);
    if (status == TT_OK)
        status = tt_reader_finish(reader, sequences, NULL, error);
    tt_reader_free(reader);
    free(buffer);
    close(file);
    return status;
}
