/* Recognises a file by its first bytes, peels off its compression, and decodes what is left. */
#include <inttypes.h>

#include "core/base/error.h"
#include "core/read/parse/foreign.h"
#include "core/read/parse/lookalikes.h"
#include "core/read/reader.h"

enum {
    PIECE_SIZE = 32 << 10, /* stays in the nearest cache from one stage to the next */
    PACKED_PIECE_SIZE = 1 << 20,
};

static tt_status write_text(void *context, slice text)
{
    tt_reader *reader = context;
    if (!reader->is_json)
        return intake_text(&reader->intake, text);
    bool accepted = reader->options.json(reader->options.context, text.at, text.size);
    return accepted ? TT_OK : FAIL_CANCELLED(&reader->error);
}

static tt_status write_rare_end(void *context, slice character)
{
    tt_reader *reader = context;
    return intake_rare_end(&reader->intake, character, reader->common_line_ends);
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
    if (reader->decoder.fault != DECODING_ZERO)
        return REFUSE(sink, TT_MALFORMED, "binary_data",
                      "%s data follows plain text, as when a compressed file is joined to a plain "
                      "one. Unpack it first, or give the files one by one.",
                      reader->decoder.fault == DECODING_GZIP ? "gzip" : "xz");
    return REFUSE(
        sink, TT_MALFORMED, "binary_data",
        "there is a zero byte, so this is damaged or is not text. Telltale reads FASTA, FASTQ, "
        "SAM, BAM, "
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
    tt_status status = reader_claim(reader, allowed.size);
    if (status == TT_OK)
        status = reader->is_bam ? intake_text(&reader->intake, allowed)
                                : explain_decoding(reader, decoder_feed(&reader->decoder, allowed));
    return status == TT_OK && allowed.size < bytes.size ? refuse_size(reader) : status;
}

/* An archive inside an archive counts too, since it can be vast and yet hold nothing. */
static tt_status read_packed(layer *current, slice bytes)
{
    tt_reader *reader = current->reader;
    reader->repacked_bytes += current == reader->layers ? 0 : bytes.size;
    if (reader->options.max_bytes && reader->repacked_bytes > reader->options.max_bytes)
        return refuse_size(reader);
    reader->read_since_claim += bytes.size;
    tt_status status = reader_claim(reader, 0);
    return status == TT_OK ? unpacker_feed(current->unpacker, bytes) : status;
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

static void begin_text(tt_reader *reader, slice head, encoding form, bool like_json)
{
    const tt_read_options *options = &reader->options;
    bool is_text = options->alphabet == TT_ALPHABET_TEXT;
    reader->is_bam = false;
    reader->is_json = options->json && !(is_text && options->lines) && like_json;
    reader->decoder =
        (decoder){.write = write_text,
                  .context = reader,
                  .encoding = form,
                  .write_rare_end = is_text || reader->is_json ? NULL : write_rare_end};
    reader->common_line_ends = has_common_line_ends(head, form);
}

static unpacked_handler feed_layer;

static tt_status recognise(layer *current, slice head)
{
    static const foreign_format too_deep = {"compressed three times over", "Unpack it first."};
    tt_reader *reader = current->reader;
    collector *sink = &reader->intake.sink;
    current->recognised = true;
    char room[HEAD_SIZE];
    encoding form = encoding_of(head);
    slice ascii = ascii_of(head, form, room);
    if (may_start_sam_record(ascii)) {
        begin_text(reader, head, form, false);
        return TT_OK;
    }
    if (is_compressed(head)) {
        if (current == &reader->layers[LAYER_COUNT - 1])
            return refuse_foreign(sink, &too_deep);
        current->unpacker = unpacker_new(sink, feed_layer, current + 1);
        return current->unpacker ? TT_OK : FAIL_NO_MEMORY(&reader->error);
    }
    if (starts_bam(head)) {
        reader->is_bam = true;
        reader->is_json = false;
        reader->decoder = (decoder){0};
        return intake_bam(&reader->intake);
    }
    const foreign_format *foreign = foreign_binary(head);
    if (!foreign && reader->options.alphabet != TT_ALPHABET_TEXT && starts_like_pir(head))
        foreign = &foreign_pir;
    if (foreign)
        return refuse_foreign(sink, foreign);
    begin_text(reader, head, form, starts_like_json(ascii));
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

tt_status layers_feed(tt_reader *reader, slice bytes)
{
    return feed_layer(reader->layers, bytes);
}

static tt_status drain_layers(tt_reader *reader)
{
    for (layer *current = reader->layers;; current++) {
        tt_status status = current->recognised ? TT_OK : release_head(current);
        if (status != TT_OK)
            return status;
        if (!current->unpacker)
            return reader->is_bam ? TT_OK : explain_decoding(reader, decoder_end(&reader->decoder));
        if ((status = unpacker_end(current->unpacker)) != TT_OK)
            return status;
    }
}

/* FASTA and bare sequences do not mark their end. A writer that has finished leaves a whole line,
 * in a block with room to spare. */
static bool last_record_seems_whole(const tt_reader *reader, bgzf_ending ending)
{
    input_format format = reader->intake.parser.format;
    if (reader->is_json || (format != INPUT_FASTA && format != INPUT_BARE))
        return true;
    return ending == BGZF_SHORT_BLOCK &&
           (reader->decoder.last == '\n' || reader->decoder.last == '\r');
}

tt_status layers_end(tt_reader *reader)
{
    tt_status status = drain_layers(reader);
    if (status != TT_OK)
        return status;
    status = intake_end(&reader->intake, !reader->is_json);
    bgzf_ending ending = unpacker_ending(reader->layers[1].unpacker);
    if (ending == BGZF_CLOSED)
        ending = unpacker_ending(reader->layers[0].unpacker);
    if (ending == BGZF_CLOSED || (status != TT_OK && status != TT_MALFORMED))
        return status;
    if (reader->is_bam)
        return refuse_cut_archive(&reader->intake.sink, "BAM", "lacks its closing block");
    if (status == TT_OK && last_record_seems_whole(reader, ending))
        return intake_unclosed_bgzf(&reader->intake);
    return refuse_cut_archive(&reader->intake.sink, "BGZF",
                              "lacks its closing block and seems to stop within a record");
}

void layers_clear(tt_reader *reader)
{
    for (layer *each = reader->layers; each < reader->layers + LAYER_COUNT; each++) {
        unpacker_free(each->unpacker);
        each->unpacker = NULL;
        each->reader = reader;
        each->recognised = false;
        each->head_size = 0;
    }
}
