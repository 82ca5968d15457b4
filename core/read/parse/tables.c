#include "core/read/parse/tables.h"

#include "core/read/parse/lookalikes.h"

/* ---- Names beside sequences ---- */

/* Such as "A1". A group of a numbered sequence may touch its number too, but is longer. */
static bool is_numbered_name(slice word)
{
    line_makeup has = makeup_of(word);
    return has.letters > 0 && has.digits > 0 &&
           (has.longest_group < GROUP_SIZE || has.strangers > 0 || looks_like_title(word));
}

static bool may_be_short_sequence(slice word)
{
    line_makeup has = makeup_of(word);
    return has.letters == word.size && has.letters >= SHORTEST_PEPTIDE &&
           (has.lower_case == 0 || has.bases == has.letters);
}

static bool is_plain_sequence(slice word)
{
    return looks_like_sequence(word) && !is_numbered_name(word);
}

/* Whether the first two words are a numbered name and a sequence, in either order. */
static bool pairs_name_with(slice row, bool (*is_sequence)(slice))
{
    slice first = take_until(&row, " \t,;"), second = take_until(&row, " \t,;");
    return (is_numbered_name(first) && is_sequence(second)) ||
           (is_numbered_name(second) && is_sequence(first));
}

/* The name could pass for bases or amino acids. */
static bool is_plain_row(slice row)
{
    slice rest = row, name = take_until(&rest, "\t,;");
    line_makeup has = makeup_of(name);
    bool is_name = name.size <= LONGEST_NAME && has.letters > 0 &&
                   (has.bases < has.letters || has.letters < GROUP_SIZE) &&
                   !looks_like_sequence(name);
    return (is_name && looks_like_sequence(slice_word(&rest))) ||
           pairs_name_with(row, is_plain_sequence);
}

static bool may_be_row(slice row)
{
    slice rest = row, name = take_until(&rest, "\t");
    return (looks_like_title(name) && may_be_short_sequence(slice_word(&rest))) ||
           pairs_name_with(row, may_be_short_sequence);
}

/* A row with a short sequence could be a title, unless the next is like it or there is none. */
bool starts_like_named_sequences(slice opening)
{
    slice text = slice_trim(opening), row = take_row(&text);
    for (int tried = 0; tried < 2; tried++) {
        slice next = take_row(&text);
        if (is_plain_row(row) ||
            (may_be_row(row) && (next.size == 0 || may_be_row(next) || is_plain_row(next))))
            return true;
        row = next;
    }
    return false;
}

/* ---- Any table ---- */

/* Enough of a row to tell what it is. */
enum { JUDGED_SIZE = 1024 };

typedef struct table_row {
    slice text;
    size_t cells, filled; /* cells, and those of them that are not empty */
    bool is_padded;       /* a space follows a delimiter, as in prose */
} table_row;

/* Excel reads the delimiter from such a first line, which other programs may quote. */
static bool names_its_delimiter(slice line)
{
    slice_skip(&line, slice_starts(line, "\""));
    return line.size > strlen("sep=") && slice_is_any_case((slice){line.at, 4}, "sep=") &&
           strchr(",;\t|", line.at[4]);
}

/* A quoted cell may hold delimiters and line ends. A quote that is not closed quotes nothing. */
static void skip_quoted(slice *text)
{
    while (slice_starts(*text, "\"")) {
        const char *closing = memchr(text->at + 1, '"', text->size - 1);
        if (!closing)
            return;
        slice_skip(text, (size_t)(closing + 1 - text->at));
    }
}

static table_row take_cells(slice *text, char delimiter)
{
    table_row row = {.text = *text};
    for (bool goes_on = true; goes_on; row.cells++) {
        slice cell = *text;
        skip_quoted(text);
        while (text->size > 0 && *text->at != delimiter && *text->at != '\n')
            slice_skip(text, 1);
        cell.size -= text->size;
        row.filled += slice_trim(cell).size > 0;
        row.is_padded |= row.cells > 0 && slice_starts(cell, " ");
        goes_on = text->size > 0 && *text->at == delimiter;
        slice_skip(text, goes_on);
    }
    row.text = slice_head(row.text, (size_t)(text->at - row.text.at));
    slice_skip(text, text->size > 0);
    return row;
}

/* Groups of letters, perhaps with positions among them, as sequences are printed. A position is a
 * whole number, and has no other number beside it. */
static bool may_be_printed_sequence(slice line, const line_makeup *has)
{
    if (has->strangers > 0 || (has->longest_group < GROUP_SIZE &&
                               (has->letters <= has->digits || looks_like_title(line))))
        return false;
    bool after_number = false;
    for (slice word; (word = slice_word(&line)).size > 0;) {
        line_makeup part = makeup_of(word);
        bool is_number = part.letters == 0 && part.digits > 0;
        if (is_numbered_name(word) ||
            (is_number && (after_number || memchr(word.at, '.', word.size))))
            return false;
        after_number = is_number;
    }
    return true;
}

/* Prose has spaces and commas too. Spaces part cells only among numbers, and a delimiter with a
 * space after it only between a word or two. */
static bool is_table_row(const table_row *row, const line_makeup *has, char delimiter,
                         bool may_be_text)
{
    enum { WORDS_IN_A_CELL = 2 };
    if (delimiter == ' ')
        return has->digits > has->letters;
    if (row->is_padded && delimiter != '\t' &&
        (may_be_text || has->groups > WORDS_IN_A_CELL * row->cells))
        return false;
    return may_be_text ? row->filled > 1 : row->cells > 1;
}

/* The rows from the first that may be a table's. What lies above that is a title. */
typedef struct row_counts {
    size_t rows, table_rows;
    size_t even_rows; /* table rows as wide as the one before */
    size_t width;     /* of the last table row */
} row_counts;

/* All zeros if a line is plainly sequence, since a block of notes may stand above one. */
static row_counts count_rows(slice text, char delimiter, bool may_be_text)
{
    row_counts counts = {0};
    while (text.size > 0) {
        if (starts_comment(*text.at)) {
            slice_split(&text, '\n');
            continue;
        }
        table_row row = take_cells(&text, delimiter);
        slice line = slice_head(slice_trim(row.text), JUDGED_SIZE);
        line_makeup has = makeup_of(line);
        bool may_be_sequence = may_be_printed_sequence(line, &has);
        if (may_be_sequence && looks_like_sequence(line))
            return (row_counts){0};
        if (row.filled == 0)
            continue;
        if (!may_be_sequence && is_table_row(&row, &has, delimiter, may_be_text)) {
            counts.table_rows++;
            counts.even_rows += row.cells == counts.width;
            counts.width = row.cells;
        }
        counts.rows += counts.table_rows > 0;
    }
    return counts;
}

static bool has_table_of(slice opening, char delimiter, bool may_be_text)
{
    row_counts counts = count_rows(opening, delimiter, may_be_text);
    if (may_be_text)
        return delimiter != ' ' && counts.even_rows >= 2 && 2 * counts.even_rows >= counts.rows;
    bool is_lone_row = counts.table_rows == 1 && (delimiter == ' ' || counts.width < 3);
    return !is_lone_row && 2 * counts.table_rows > counts.rows;
}

bool starts_like_table(slice opening, bool may_be_text)
{
    if (names_its_delimiter(slice_before(slice_trim(opening), '\n')))
        return true;
    for (const char *delimiter = ",\t;| "; *delimiter; delimiter++)
        if (has_table_of(opening, *delimiter, may_be_text))
            return true;
    return false;
}
