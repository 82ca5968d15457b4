/* Keeping what holds a text. Occurrences overlap, so a matcher (Knuth, Morris and Pratt's) goes
 * over the letters beneath them once, and remembers where it last saw the text. */
#include <stdlib.h>
#include <string.h>

#include "core/base/error.h"
#include "core/base/utf8.h"
#include "core/result/bit_vector.h"
#include "core/result/occurrences.h"
#include "core/result/stretch.h"

/* In a pattern, for a character that the alphabet lacks. */
#define NO_LETTER (BREAK - 1)

typedef struct pattern_letter {
    uint32_t letter;
    size_t border; /* the length of the longest proper border of the pattern up to here */
} pattern_letter;

typedef struct text_search {
    letters text;
    pattern_letter *patterns[2]; /* the text, and its reverse complement */
    size_t pattern_count, length;
    size_t matched[2];
    uint64_t position;    /* of the next letter to read */
    uint64_t after_start; /* one past where the latest match starts; 0 before any */
} text_search;

static size_t read_pattern(tt_alphabet alphabet, const char *text, pattern_letter *pattern)
{
    size_t length = 0;
    for (size_t at = 0, size = strlen(text); at < size;) {
        uint32_t code_point, letter = NO_LETTER;
        int step = utf8_decode((const uint8_t *)text + at, size - at, &code_point);
        character_role role =
            step > 0 ? alphabet_classify(alphabet, code_point, &letter) : CHARACTER_REFUSED;
        at += step > 0 ? (size_t)step : 1;
        if (role != CHARACTER_GAP && role != CHARACTER_IGNORED)
            pattern[length++].letter = role == CHARACTER_LETTER ? letter : NO_LETTER;
    }
    if (length == 0)
        pattern[length++].letter = NO_LETTER;
    return length;
}

static size_t extend(const pattern_letter *pattern, size_t matched, uint32_t letter)
{
    while (matched > 0 && pattern[matched].letter != letter)
        matched = pattern[matched - 1].border;
    return matched + (pattern[matched].letter == letter);
}

static void prepare_patterns(text_search *search, const char *text)
{
    pattern_letter *forward = search->patterns[0];
    size_t length = search->length = read_pattern(search->text.alphabet, text, forward);
    for (size_t i = 0; i < length; i++)
        search->patterns[1][i].letter = complement_of(forward[length - 1 - i].letter);
    for (size_t strand = 0; strand < search->pattern_count; strand++) {
        pattern_letter *pattern = search->patterns[strand];
        for (size_t i = 1; i < length; i++)
            pattern[i].border = extend(pattern, pattern[i - 1].border, pattern[i].letter);
    }
}

/* Whether positions [start, end) hold a pattern. Both must rise from call to call. */
static bool holds_text(text_search *search, uint64_t start, uint64_t end)
{
    if (start > search->position) {
        search->position = start;
        search->matched[0] = search->matched[1] = 0;
    }
    for (; search->position < end; search->position++) {
        uint32_t letter = letter_at(&search->text, search->position);
        for (size_t strand = 0; strand < search->pattern_count; strand++) {
            size_t matched = extend(search->patterns[strand], search->matched[strand], letter);
            if (matched == search->length) {
                search->after_start = search->position + 2 - matched;
                matched = search->patterns[strand][matched - 1].border;
            }
            search->matched[strand] = matched;
        }
    }
    return search->after_start > start;
}

static void sift_occurrences(tt_occurrences *found, text_search *search)
{
    bit_walk starts = bit_walk_from(found->starts, 0), ends = bit_walk_from(found->ends, 0);
    for (uint64_t left = found->count; left > 0; left--) {
        uint64_t first = bit_walk_next(&starts), last = bit_walk_next(&ends);
        if (!holds_text(search, first, last + 1))
            occurrences_unmark(found, first, last);
    }
}

static void sift_regions(tt_occurrences *found, text_search *search, size_t record)
{
    tt_region regions[SPAN_BATCH];
    tt_cursor cursor = tt_occurrences_seek(found, record, 0);
    for (size_t count;
         (count = tt_occurrences_next_regions(found, &cursor, regions, SPAN_BATCH));) {
        for (size_t i = 0; i < count; i++) {
            uint64_t start = cursor.origin + regions[i].start, end = cursor.origin + regions[i].end;
            if (!holds_text(search, start, end)) {
                clear_bits(found->starts, start, end);
                clear_bits(found->ends, start, end);
            }
        }
    }
}

tt_status tt_occurrences_keep_text(tt_occurrences *found, tt_unit unit, const char *text,
                                   tt_strands strands, tt_error *error)
{
    size_t size = strlen(text);
    if (size == 0)
        return TT_OK;
    pattern_letter *patterns = calloc(2 * size, sizeof *patterns);
    if (!patterns)
        return FAIL_NO_MEMORY(error);
    text_search search = {.text = sequences_letters(found->targets),
                          .patterns = {patterns, patterns + size}};
    search.pattern_count =
        strands == TT_STRANDS_BOTH && search.text.alphabet == TT_ALPHABET_DNA ? 2 : 1;
    prepare_patterns(&search, text);
    if (unit == TT_UNIT_OCCURRENCE)
        sift_occurrences(found, &search);
    else
        for (size_t record = 0; record < tt_sequences_count(found->targets); record++)
            sift_regions(found, &search, record);
    free(patterns);
    occurrences_tally(found);
    return TT_OK;
}
