/* Checks an index that comes from a file, and so may hold anything. */
#include "core/compact/layout.h"

static bool sizes_agree(const engine_index *index)
{
    uint64_t rows = index->numbers[NUMBER_ROWS];
    bool agree = rows <= index->blocks[PART_LINES].size;
    for (unsigned number = COMPACT_NUMBERS; number < INDEX_NUMBERS; number++)
        agree &= index->numbers[number] == 0;
    for (unsigned part = 0; part < INDEX_BLOCKS; part++)
        if (part != PART_DEPTHS && part != PART_TEXT)
            agree &= index->blocks[part].size == compact_part_size(part, rows);
    size_t text_size = index->blocks[PART_TEXT].size;
    return agree && text_size > 0 && text_size % sizeof(packed_word) == 0;
}

/* Moves `running` from the start of the section to its end. */
static bool section_agrees(const compact_index *index, uint64_t section, section_totals *running)
{
    section_tally tally;
    compact_tally_section(index, section, &tally);
    bool agrees = memcmp(running, &index->sections[section], sizeof *running) == 0;
    const row_line *lines = index->lines + section * SECTION_LINES;
    for (uint64_t i = 0; i < tally.line_count; i++)
        agrees &= memcmp(lines[i].bases_before, tally.before[i], sizeof lines->bases_before) == 0 &&
                  lines[i].breaks >> LINE_ROWS == tally.before[i][COUNT_LISTED];
    for (unsigned kind = 0; kind < COUNT_KINDS; kind++)
        running->before[kind] += tally.before[tally.line_count][kind];
    return agrees;
}

/* True counts keep every step among the rows and every listed depth in its list. The depths, the
 * minima, the samples and the text need no check, since a scan is safe whatever they hold. */
bool compact_is_sound(const engine_index *index, tt_alphabet alphabet)
{
    if (alphabet != TT_ALPHABET_DNA || !sizes_agree(index))
        return false;
    compact_index opened = compact_open(index);
    section_totals running = opened.sections[0];
    running.before[COUNT_LISTED] = 0;
    for (uint64_t section = 0; section * SECTION_LINES < opened.line_count; section++)
        if (!section_agrees(&opened, section, &running))
            return false;
    uint64_t rows = index->numbers[NUMBER_ROWS];
    for (unsigned base = 0; base < BASE_COUNT; base++)
        if (opened.sections[0].before[base] > rows || running.before[base] > rows)
            return false;
    return running.before[COUNT_LISTED] * sizeof(uint32_t) == index->blocks[PART_DEPTHS].size &&
           opened.lines[opened.line_count - 1].rows[rows % LINE_ROWS] == 0;
}
