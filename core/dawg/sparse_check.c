/* Whether a layout of sparse.h that came from a file is safe to scan with. */
#include "core/dawg/match.h"
#include "core/dawg/sparse.h"

typedef struct layout {
    const uint32_t *records;
    size_t words, text_size;
} layout;

static bool is_record_before(const layout *index, uint32_t state, size_t bound)
{
    return state < bound && index->records[state] >= RECORD_MARK;
}

static bool is_state(const layout *index, uint32_t state)
{
    return state >= IMPLICIT ? state - IMPLICIT < index->text_size
                             : is_record_before(index, state, index->words);
}

/* The size of the record at `start`, or 0 if it is unsound. */
static size_t sound_record_size(const layout *index, size_t start)
{
    const uint32_t *record = index->records + start;
    size_t degree = record[RECORD_DEGREE] - RECORD_MARK, size = RECORD_LETTERS + 2 * degree;
    if (record[RECORD_DEGREE] < RECORD_MARK || size > index->words - start ||
        !is_record_before(index, record[RECORD_LINK], start > 0 ? start : 1))
        return 0;
    for (size_t i = 1; i < size; i++)
        if (record[i] >= RECORD_MARK ||
            (i >= RECORD_LETTERS + degree && !is_state(index, record[i])))
            return 0;
    return size;
}

static bool ends_with_break(const block *text, size_t width)
{
    for (size_t i = text->size - width; i < text->size; i++)
        if (((const uint8_t *)text->data)[i] != TEXT_STOP)
            return false;
    return true;
}

bool sparse_is_sound(const engine_index *index, tt_alphabet alphabet)
{
    const block *records = &index->blocks[SPARSE_RECORDS], *links = &index->blocks[SPARSE_LINKS];
    const block *text = &index->blocks[SPARSE_TEXT];
    size_t width = letter_width(alphabet);
    layout sizes = {records->data, records->size / sizeof(uint32_t),
                    links->size / sizeof(uint32_t)};
    if (index->numbers[SPARSE_LETTER_WIDTH] != width || sizes.words == 0 ||
        sizes.words > IMPLICIT || sizes.text_size == 0 ||
        sizes.text_size > RECORD_MARK - IMPLICIT || text->size != sizes.text_size * width ||
        !ends_with_break(text, width))
        return false;
    for (size_t start = 0, size; start < sizes.words; start += size) {
        size = sound_record_size(&sizes, start);
        if (size == 0)
            return false;
    }
    for (size_t place = 0; place < sizes.text_size; place++)
        if (!is_record_before(&sizes, ((const uint32_t *)links->data)[place], sizes.words))
            return false;
    return true;
}
