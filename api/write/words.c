/* The words view. */
#include "api/write/writer.h"

enum { WORDS_AT_ONCE = 64 };

/* What comes before each field, and what ends the row. */
typedef struct word_layout {
    piece word, count_after_word, length, count, records, samples, close;
} word_layout;

#define JSON_KEYS                                                                                  \
    PIECE("{\"word\":\""), PIECE("\",\"count\":"), PIECE("{\"length\":"), PIECE(",\"count\":"),    \
        PIECE(",\"records\":"), PIECE(",\"samples\":")

static const word_layout layouts[FORMAT_COUNT] = {
    [FORMAT_JSON] = {JSON_KEYS, PIECE("}")},
    [FORMAT_NDJSON] = {JSON_KEYS, PIECE("}\n")},
    [FORMAT_TSV] = {PIECE(""), PIECE("\t"), PIECE(""), PIECE("\t"), PIECE("\t"), PIECE("\t"),
                    PIECE("\n")},
    [FORMAT_FASTA] = {PIECE(">word"), PIECE(" count="), PIECE(""), PIECE(""), PIECE(" records="),
                      PIECE(" samples="), PIECE("\n")},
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
