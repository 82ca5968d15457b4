/* The `sort` option. */
#include <stdlib.h>
#include <string.h>

#include "api/text.h"
#include "api/view/views.h"

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS, COMPARED_LETTERS = 32 };

/* Allocates `order`, as the items in their natural order followed by as much spare room. */
static bool begin_order(const view_work *work)
{
    findings *seen = work->seen;
    seen->order = claim_array(work->how, NULL, 2 * seen->count, sizeof(ranked_item), work->refusal);
    for (size_t i = 0; seen->order && i < seen->count; i++)
        seen->order[i] = (ranked_item){i, i};
    return seen->order != NULL;
}

/* Stable. Lengths and counts are small, so most sorts take one pass. */
static void sort_by_keys(findings *seen)
{
    ranked_item *items = seen->order, *spare = items + seen->count;
    uint64_t differing = 0, flip = seen->asked.descending ? UINT64_MAX : 0;
    for (size_t i = 0; i < seen->count; i++)
        differing |= items[i].key ^ items[0].key;
    for (unsigned shift = 0; differing; shift += DIGIT_BITS, differing >>= DIGIT_BITS) {
        size_t next[DIGITS + 1] = {0};
        for (size_t i = 0; i < seen->count; i++)
            next[((items[i].key ^ flip) >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            next[digit] += next[digit - 1];
        for (size_t i = 0; i < seen->count; i++)
            spare[next[((items[i].key ^ flip) >> shift) % DIGITS]++] = items[i];
        memcpy(items, spare, seen->count * sizeof *items);
    }
}

static void key_words(findings *seen, bool by_record)
{
    sort_key sort = seen->asked.sort;
    for (size_t i = 0; i < seen->count; i++) {
        tt_word word;
        tt_words_get(seen->words, seen->order[i].item, 1, &word);
        uint64_t place = by_record ? word.record : word.start;
        seen->order[i].key = sort == SORT_LENGTH  ? word.length
                             : sort == SORT_COUNT ? word.count
                                                  : place;
    }
}

static bool is_natural(const query *asked, sort_key natural)
{
    return asked->sort == SORT_NONE || (asked->sort == natural && !asked->descending);
}

bool order_words(const view_work *work)
{
    findings *seen = work->seen;
    if (is_natural(&seen->asked, SORT_WORD))
        return true;
    if (!begin_order(work))
        return false;
    if (seen->asked.sort != SORT_WORD)
        key_words(seen, false);
    sort_by_keys(seen);
    if (seen->asked.sort == SORT_POSITION && seen->records.end - seen->records.first > 1) {
        key_words(seen, true);
        sort_by_keys(seen);
    }
    return true;
}

/* Spells the letters that follow the first `done`, and returns their size: 0 past the end. */
static size_t spell_more(const findings *seen, const ranked_item *ranked, uint64_t done, char *text)
{
    const located_region *located = &seen->regions[ranked->item];
    uint64_t start = located->region.start + done, end = located->region.end;
    if (start >= end)
        return 0;
    return tt_sequences_spell(seen->targets, located->record, start,
                              end - start < COMPARED_LETTERS ? end : start + COMPARED_LETTERS,
                              text);
}

/* UTF-8 sorts as its code points do. */
static int compare_spellings(const void *one, const void *two, void *context)
{
    const findings *seen = context;
    const ranked_item *first = one, *second = two;
    char texts[2][COMPARED_LETTERS * MOST_UTF8];
    for (uint64_t done = 0;; done += COMPARED_LETTERS) {
        size_t size = spell_more(seen, first, done, texts[0]);
        size_t other = spell_more(seen, second, done, texts[1]);
        if (size == 0 && other == 0)
            return (first->item > second->item) - (first->item < second->item);
        int sign = memcmp(texts[0], texts[1], size < other ? size : other);
        if (sign != 0 || size != other)
            return (sign != 0 ? sign < 0 : size < other) != seen->asked.descending ? -1 : 1;
    }
}

bool order_regions(const view_work *work)
{
    findings *seen = work->seen;
    sort_key sort = seen->asked.sort;
    if (is_natural(&seen->asked, SORT_POSITION))
        return true;
    if (!begin_order(work))
        return false;
    if (sort == SORT_WORD) {
        qsort_r(seen->order, seen->count, sizeof *seen->order, compare_spellings, seen);
        return true;
    }
    for (size_t i = 0; sort != SORT_POSITION && i < seen->count; i++) {
        const tt_region *region = &seen->regions[i].region;
        seen->order[i].key =
            sort == SORT_LENGTH ? region->end - region->start : region->occurrences;
    }
    sort_by_keys(seen);
    return true;
}
