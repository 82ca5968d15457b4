/* The stages of reading, put together: bytes -> unpack -> decode -> intake -> parser -> collector.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/read/decode.h"
#include "core/read/foreign.h"
#include "core/read/handover.h"
#include "core/read/intake.h"
#include "core/read/unpack.h"
#include "core/sequence/alphabet.h"

enum {
    HEAD_SIZE = 512,       /* enough to recognise any format */
    LAYER_COUNT = 3,       /* a file may be compressed twice, as web servers do to it */
    PIECE_SIZE = 32 << 10, /* stays in the nearest cache from one stage to the next */
    PACKED_PIECE_SIZE = 1 << 20,
    LARGEST_HINT_BITS = 40,
};

/* A file, or what a compressed one holds. Its first bytes wait until they can be recognised. */
typedef struct layer {
    tt_reader *reader;
    bool recognised;
    unpacker *unpacker; /* NULL if the layer is text */
    size_t head_size;
    char head[HEAD_SIZE];
} layer;

typedef enum reader_phase { BETWEEN_FILES, IN_FILE, FINISHED } reader_phase;

struct tt_reader {
    tt_read_options options;
    reader_phase phase;
    tt_status status;
    tt_error error;
    uint64_t text_bytes, repacked_bytes, claimed;
    bool is_json, guessed_encoding;
    layer layers[LAYER_COUNT];
    decoder decoder;
    intake intake;
};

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

/* Claims what is held and what `incoming` more bytes of text may add, and an eighth to spare. */
static tt_status claim_memory(tt_reader *reader, size_t incoming)
{
    if (!reader->options.claim)
        return TT_OK;
    const intake *input = &reader->intake;
    uint64_t needed = sizeof *reader + collector_memory(&input->sink) + input->parser.held.size +
                      (input->log.size + incoming) * (1 + sizeof(uint32_t));
    for (size_t i = 0; i < LAYER_COUNT; i++)
        needed += unpacker_memory(reader->layers[i].unpacker);
    if (needed <= reader->claimed)
        return TT_OK;
    needed += needed / 8;
    if (!reader->options.claim(reader->options.context, needed - reader->claimed))
        return FAIL_CANCELLED(&reader->error);
    reader->claimed = needed;
    return TT_OK;
}

static tt_status write_text(void *context, slice text)
{
    tt_reader *reader = context;
    if (!reader->is_json)
        return intake_text(&reader->intake, text);
    bool accepted = reader->options.json(reader->options.context, text.at, text.size);
    return accepted ? TT_OK : FAIL_CANCELLED(&reader->error);
}

static tt_status explain_decoding(tt_reader *reader, tt_status status)
{
    collector *sink = &reader->intake.sink;
    if (reader->decoder.fault == DECODING_OK)
        return status;
    sink->line = reader->is_json ? 0 : parser_last_line(&reader->intake.parser);
    if (reader->decoder.fault == DECODING_BROKEN)
        return REFUSE(sink, TT_MALFORMED, "invalid_encoding",
                      "the UTF-%d text is damaged or cut short. Save the file again, as UTF-8.",
                      8 * reader->decoder.encoding.unit);
    return REFUSE(
        sink, TT_MALFORMED, "binary_data",
        "there is a zero byte, so this is damaged or is not text. Telltale reads FASTA, FASTQ, "
        "GenBank, EMBL and bare sequences, plain or compressed with gzip, xz, zstd or bzip2.");
}

static tt_status refuse_size(tt_reader *reader)
{
    return FAIL(&reader->error, TT_TOO_LARGE, "body_too_large",
                "The input is larger than %" PRIu64 " bytes, once decompressed.",
                reader->options.max_bytes);
}

static tt_status read_text(tt_reader *reader, slice bytes)
{
    uint64_t most = reader->options.max_bytes, room = most ? most - reader->text_bytes : SIZE_MAX;
    slice allowed = {bytes.at, bytes.size < room ? bytes.size : room};
    reader->text_bytes += allowed.size;
    tt_status status = claim_memory(reader, allowed.size);
    if (status == TT_OK)
        status = explain_decoding(reader, decoder_feed(&reader->decoder, allowed));
    return status == TT_OK && allowed.size < bytes.size ? refuse_size(reader) : status;
}

/* An archive inside an archive counts too, since it can be vast and yet hold nothing. */
static tt_status read_packed(layer *current, slice bytes)
{
    tt_reader *reader = current->reader;
    reader->repacked_bytes += current == reader->layers ? 0 : bytes.size;
    if (reader->options.max_bytes && reader->repacked_bytes > reader->options.max_bytes)
        return refuse_size(reader);
    return unpacker_feed(current->unpacker, bytes);
}

static tt_status pass_on(layer *current, slice bytes)
{
    size_t most = current->unpacker ? PACKED_PIECE_SIZE : PIECE_SIZE;
    tt_status status = TT_OK;
    while (bytes.size > 0 && status == TT_OK) {
        slice piece = {bytes.at, bytes.size < most ? bytes.size : most};
        slice_skip(&bytes, piece.size);
        status =
            current->unpacker ? read_packed(current, piece) : read_text(current->reader, piece);
    }
    return status;
}

static void begin_text(tt_reader *reader, slice head)
{
    const tt_read_options *options = &reader->options;
    encoding form = encoding_of(head);
    bool is_text = options->alphabet == TT_ALPHABET_TEXT;
    reader->is_json = options->json && !(is_text && options->lines) && starts_like_json(head, form);
    reader->decoder = (decoder){.write = write_text,
                                .context = reader,
                                .encoding = form,
                                .rare_line_ends = !is_text && !reader->is_json};
}

static unpacked_handler feed_layer;

static tt_status recognise(layer *current, slice head)
{
    static const foreign_format too_deep = {"compressed three times over", "Unpack it first."};
    tt_reader *reader = current->reader;
    collector *sink = &reader->intake.sink;
    current->recognised = true;
    if (is_compressed(head)) {
        if (current == &reader->layers[LAYER_COUNT - 1])
            return refuse_foreign(sink, &too_deep);
        current->unpacker = unpacker_new(sink, feed_layer, current + 1);
        return current->unpacker ? TT_OK : FAIL_NO_MEMORY(&reader->error);
    }
    const foreign_format *foreign = foreign_binary(head);
    if (foreign)
        return refuse_foreign(sink, foreign);
    begin_text(reader, head);
    return TT_OK;
}

static tt_status release_head(layer *current)
{
    slice head = {current->head, current->head_size};
    tt_status status = recognise(current, head);
    return status == TT_OK ? pass_on(current, head) : status;
}

static tt_status feed_layer(void *context, slice bytes)
{
    layer *current = context;
    tt_status status = TT_OK;
    if (!current->recognised && current->head_size == 0 && bytes.size >= HEAD_SIZE) {
        status = recognise(current, (slice){bytes.at, HEAD_SIZE});
    } else if (!current->recognised) {
        size_t room = HEAD_SIZE - current->head_size, size = bytes.size < room ? bytes.size : room;
        memcpy(current->head + current->head_size, bytes.at, size);
        current->head_size += size;
        slice_skip(&bytes, size);
        status = size == room ? release_head(current) : TT_OK;
    }
    return status == TT_OK ? pass_on(current, bytes) : status;
}

static tt_status end_layers(tt_reader *reader)
{
    for (layer *current = reader->layers;; current++) {
        tt_status status = current->recognised ? TT_OK : release_head(current);
        if (status != TT_OK)
            return status;
        if (!current->unpacker)
            return explain_decoding(reader, decoder_end(&reader->decoder));
        if ((status = unpacker_end(current->unpacker)) != TT_OK)
            return status;
    }
}

static void clear_layers(tt_reader *reader)
{
    for (layer *each = reader->layers; each < reader->layers + LAYER_COUNT; each++) {
        unpacker_free(each->unpacker);
        each->unpacker = NULL;
        each->reader = reader;
        each->recognised = false;
        each->head_size = 0;
    }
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
    uint64_t hint = made->options.size_hint, most = made->options.max_bytes;
    made->intake.sink.expected_bytes =
        hint >> LARGEST_HINT_BITS || (most && hint > most) ? 0 : hint;
    clear_layers(made);
    *reader = made;
    return TT_OK;
}

void tt_reader_free(tt_reader *reader)
{
    if (!reader)
        return;
    clear_layers(reader);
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
        size_t size = strlen(name);
        strcpy(shown, size < sizeof shown ? name : name + size - sizeof shown + 1);
        utf8_repair(shown);
    }
    reader->phase = IN_FILE;
    return conclude(reader, intake_begin(&reader->intake, which, shown), error);
}

tt_status tt_reader_feed(tt_reader *reader, const void *bytes, size_t size, tt_error *error)
{
    tt_status status = require(reader, reader->phase == IN_FILE, "No file has begun.");
    if (status == TT_OK && size > 0)
        status = feed_layer(reader->layers, (slice){bytes, size});
    return conclude(reader, status, error);
}

tt_status tt_reader_end(tt_reader *reader, tt_error *error)
{
    tt_status status = require(reader, reader->phase == IN_FILE, "No file has begun.");
    if (status == TT_OK)
        status = end_layers(reader);
    if (status == TT_OK)
        status = intake_end(&reader->intake, !reader->is_json);
    reader->guessed_encoding |= reader->decoder.guessed;
    reader->phase = BETWEEN_FILES;
    clear_layers(reader);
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
        status = claim_memory(reader, size);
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
        status = intake_settle(&reader->intake);
    if (status == TT_OK)
        status = warn_of_encoding(reader, targets ? TT_SIDE_TARGETS : TT_SIDE_REFERENCE);
    if (status == TT_OK)
        status = handover_rest(&reader->intake.sink, reference, targets);
    return conclude(reader, status, error);
}
