#include "tests/support/random.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/utf8.h"
#include "core/sequence/letters.h"

uint64_t random_below(rng *random, uint64_t bound)
{
    random->state = random->state * 6364136223846793005U + 1442695040888963407U;
    uint64_t mixed = (random->state ^ random->state >> 32) * 0xD6E8FEB86659FD93U;
    return (mixed ^ mixed >> 32) % bound;
}

typedef struct draft {
    rng *random;
    tt_alphabet alphabet;
    uint64_t variety; /* how many of the alphabet's letters are in use */
    uint32_t *letters;
    size_t length, wanted;
} draft;

static uint32_t fresh_letter(draft *record)
{
    static const uint32_t text[] = {'a', 'b', 0xE9, ' ', 'A', 0x4E2D, 0x1F9EC, '"', '\\', '<', 'N'};
    uint64_t pick = random_below(record->random, record->variety);
    if (record->alphabet == TT_ALPHABET_DNA)
        return (uint32_t) "ACGT"[pick % 4];
    if (record->alphabet == TT_ALPHABET_PROTEIN)
        return (uint32_t) "MKLEFWACDGHINOPQRSTUVY"[pick % 22];
    return pick < sizeof text / sizeof *text ? text[pick] : 0x400 + (uint32_t)pick;
}

static void append(draft *record, uint32_t letter)
{
    if (letter == BREAK)
        letter = (uint32_t) "X*"[random_below(record->random, 2)];
    if (record->length < record->wanted)
        record->letters[record->length++] = letter;
}

static void append_stretch(draft *record, const tt_sequences *source, uint64_t length)
{
    letters text = sequences_letters(source);
    if (text.size == 0)
        return;
    uint64_t at = random_below(record->random, text.size);
    bool reverse = record->alphabet == TT_ALPHABET_DNA && random_below(record->random, 3) == 0;
    for (; length > 0 && at < text.size; length--, at += reverse ? UINT64_MAX : 1) {
        uint32_t letter = letter_at(&text, at);
        if (letter == BREAK || random_below(record->random, 150) == 0)
            letter = fresh_letter(record);
        append(record, reverse ? (uint32_t) "TGCA"[base_of_byte[letter]] : letter);
    }
}

static void append_something(draft *record, const tt_sequences *own, const tt_sequences *source)
{
    uint64_t length = 1 + random_below(record->random, record->wanted);
    uint64_t kind = random_below(record->random, 10);
    if (kind < 4 && source) {
        append_stretch(record, source, length);
    } else if (kind == 4) {
        append_stretch(record, own, length);
    } else if (kind == 5 && record->length > 0) {
        uint64_t period = 1 + random_below(record->random, record->length);
        period = random_below(record->random, 2) ? period : 1 + period % 3 % record->length;
        while (length-- > 0)
            append(record, record->letters[record->length - period]);
    } else if (kind == 6) {
        for (length = 1 + length % 3; length > 0; length--)
            append(record, BREAK);
    } else {
        for (length = 1 + length / 2; length > 0; length--)
            append(record, fresh_letter(record));
    }
}

tt_sequences *random_sequences(rng *random, tt_alphabet alphabet, const tt_sequences *source,
                               size_t max_records, size_t max_length)
{
    static const uint64_t varieties[] = {1, 2, 3, 4, 4, 4, 44, 44};
    tt_sequences *set = sequences_of(alphabet, (const char *const[]){NULL});
    draft record = {.random = random, .alphabet = alphabet};
    record.variety = varieties[random_below(random, sizeof varieties / sizeof *varieties)];
    record.letters = calloc(max_length + 1, sizeof *record.letters);
    char *text = malloc((max_length + 1) * UTF8_MAX_SIZE);
    for (uint64_t left = 1 + random_below(random, max_records); left > 0; left--) {
        record.length = 0;
        record.wanted = random_below(random, max_length + 1);
        while (record.length < record.wanted)
            append_something(&record, set, source);
        size_t size = 0;
        for (size_t i = 0; i < record.length; i++)
            size += utf8_encode(record.letters[i], text + size);
        if (tt_sequences_add(set, NULL, NULL, text, size, NULL) != TT_OK)
            cr_assert_fail("a random record was refused");
    }
    free(text);
    free(record.letters);
    return set;
}

tt_sequences *sequences_of(tt_alphabet alphabet, const char *const *strings)
{
    tt_sequences *set = NULL;
    tt_error error;
    tt_status status = tt_sequences_new(alphabet, &set, &error);
    for (; status == TT_OK && *strings; strings++)
        status = tt_sequences_add(set, NULL, NULL, *strings, strlen(*strings), &error);
    if (status != TT_OK)
        cr_assert_fail("%s", error.detail);
    return set;
}

tt_sequences *run_of_a(size_t length)
{
    return random_dna("A", length, 0);
}

char *random_text(rng *random, const char *choices, size_t length)
{
    char *text = calloc(length + 1, 1);
    for (size_t i = 0, count = strlen(choices); i < length; i++)
        text[i] = choices[random_below(random, count)];
    return text;
}

tt_sequences *random_dna(const char *choices, size_t length, uint64_t seed)
{
    char *text = random_text(&(rng){seed}, choices, length);
    tt_sequences *set = SEQUENCES(TT_ALPHABET_DNA, text);
    free(text);
    return set;
}

tt_sequences *diverged_copies(rng *random, const char *unit, size_t records, size_t length,
                              size_t spacing)
{
    tt_sequences *set = NULL;
    cr_assert_eq(tt_sequences_new(TT_ALPHABET_DNA, &set, NULL), TT_OK);
    char *copy = malloc(length);
    for (size_t record = 0, period = strlen(unit); record < records; record++) {
        for (size_t i = 0, from = random_below(random, period); i < length; i++) {
            copy[i] = unit[(from + i) % period];
            if (random_below(random, spacing) == 0)
                copy[i] = "ACGTACGTN"[random_below(random, 9)];
        }
        if (tt_sequences_add(set, NULL, NULL, copy, length, NULL) != TT_OK)
            cr_assert_fail("a copy was refused");
    }
    free(copy);
    return set;
}
