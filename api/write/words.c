/* The words view. */
#include "api/write/writer.h"

enum { WORDS_AT_ONCE = 64 };

/* What comes before each field, and what ends the row. */
typedef struct word_layout {
    piece word, count_after_word, length, count, records, samples, close;
} word_layout;

#define JSON_KEYS                                                                                  \
    .word = PIECE("{\"word\":\""), .count_after_word = PIECE("\",\"count\":"),                     \
    .length = PIECE("{\"length\":"), .count = PIECE(",\"count\":"),                                \
    .records = PIECE(",\"records\":"), .samples = PIECE(",\"samples\":")

static const word_layout layouts[FORMAT_COUNT] = {
    [FORMAT_JSON] = {JSON_KEYS, .close = PIECE("}")},
    [FORMAT_NDJSON] = {JSON_KEYS, .close = PIECE("}\n")},
    [FORMAT_TSV] = {.count_after_word = PIECE("\t"),
                    .count = PIECE("\t"),
                    .records = PIECE("\t"),
                    .samples = PIECE("\t"),
                    .close = PIECE("\n")},
    [FORMAT_FASTA] = {.word = PIECE(">word"),
                      .count_after_word = PIECE(" count="),
                      .records = PIECE(" records="),
                      .samples = PIECE(" samples="),
                      .close = PIECE("\n")},
};

static inline char *put_counts(char *at, const word_layout *layout, const tt_word *word)
{
    at = put_number(at, word->count);
    at = put_number(put_piece(at, &layout->records), word->records);
    at = put_number(put_piece(at, &layout->samples), word->samples);
    return put_piece(at, &layout->close);
}

/* FASTA names a word by its rank in the natural order, so that the name survives sort and offset.
 */
static void write_word(writer *self, output *out, size_t number, const tt_word *word)
{
    const word_layout *layout = &layouts[out->format];
    spelling letters = {self->seen->words, number, 0, word->length};
    if (out->format == FORMAT_JSON)
        write_comma(out, &self->has_item);
    if (!self->seen->asked.spell) {
        char *at = put_number(put_piece(out->at, &layout->length), word->length);
        out->at = put_counts(put_piece(at, &layout->count), layout, word);
    } else if (out->format == FORMAT_FASTA) {
        char *at = put_rising(put_piece(out->at, &layout->word), self->numbers, number + 1);
        out->at = put_counts(put_piece(at, &layout->count_after_word), layout, word);
        write_spelling(out, letters);
        write_piece(out, &layout->close);
    } else {
        write_piece(out, &layout->word);
        write_spelling(out, letters);
        out->at = put_counts(put_piece(out->at, &layout->count_after_word), layout, word);
    }
}

/* Whether a word is spelled by the letters of its first occurrence, one byte each, and comes first
 * in its row. */
static bool words_are_plain(const findings *seen)
{
    return seen->asked.spell && seen->alphabet != TT_ALPHABET_TEXT && !seen->asked.canonical &&
           seen->asked.format != FORMAT_FASTA;
}

/* What write_word would, with the letters fetched ahead from wherever they lie in the targets.
 * Stops at a long word, and returns how many it wrote. */
static size_t write_plain_words(output *out, const tt_word *words, size_t count)
{
    const word_layout layout = layouts[out->format];
    const char *letters[WORDS_AT_ONCE], *end = out->end;
    for (size_t i = 0; i < count; i++) {
        letters[i] = tt_sequences_letters(out->targets, words[i].record) + words[i].start;
        __builtin_prefetch(letters[i]);
        __builtin_prefetch(letters[i] + VECTOR - 1);
    }
    size_t comma = out->format == FORMAT_JSON, done = 0;
    char *at = out->at;
    for (; done < count && at < end && words[done].length <= VECTOR; done++) {
        *at = ',';
        at = put_piece(at + comma, &layout.word);
        memcpy(at, letters[done], VECTOR);
        at = put_counts(put_piece(at + words[done].length, &layout.count_after_word), &layout,
                        &words[done]);
    }
    out->at = at;
    return done;
}

static size_t measure_plain_words(output *out, const tt_word *words, size_t count)
{
    const word_layout *layout = &layouts[out->format];
    uint64_t size =
        count * ((out->format == FORMAT_JSON) + layout->word.size + layout->count_after_word.size +
                 layout->records.size + layout->samples.size + layout->close.size);
    for (const tt_word *word = words; word < words + count; word++)
        size += word->length + (word->count < 10
                                    ? 3
                                    : count_digits(word->count) + count_digits(word->records) +
                                          count_digits(word->samples));
    out->skipped += size;
    return count;
}

static void write_some_words(writer *self, output *out)
{
    const findings *seen = self->seen;
    uint64_t left = self->items.end - self->items.first;
    if (left == 0) {
        write_ending(self, out);
        return;
    }
    tt_word words[WORDS_AT_ONCE];
    size_t first = seen->order ? seen->order[self->items.first].item : self->items.first;
    size_t count = seen->order ? 1 : left < WORDS_AT_ONCE ? left : WORDS_AT_ONCE, done = 0;
    tt_words_get(seen->words, first, count, words);
    if (words_are_plain(seen) && (self->has_item || out->format != FORMAT_JSON))
        done = (out->measuring ? measure_plain_words : write_plain_words)(out, words, count);
    for (; done < count && out->at < out->end; done++)
        write_word(self, out, first + done, &words[done]);
    self->items.first += done;
}

void write_words(writer *self, output *out)
{
    if (out->format == FORMAT_JSON) {
        write_number(out, "\"count\":", self->seen->count);
        write_text(out, ",\"words\":[");
    } else if (out->format == FORMAT_TSV) {
        write_text(out, self->seen->asked.spell ? "word" : "length");
        write_text(out, "\tcount\trecords\tsamples\n");
    }
    self->items = self->seen->listed;
    self->step = write_some_words;
}
