#include "core/read/lookalikes.h"

#include "core/read/census.h"
#include "core/read/makeup.h"
#include "core/sequence/alphabet.h"

enum { LONGEST_NAME = 255, SHORTEST_PEPTIDE = 4 };

static bool is_among(char byte, const char *choices)
{
    return byte && strchr(choices, byte);
}

/* What comes before the first of `delimiters`. `text` moves past it and any blanks. */
static slice take_until(slice *text, const char *delimiters)
{
    slice first = {text->at, 0};
    while (first.size < text->size && !is_among(text->at[first.size], delimiters))
        first.size++;
    slice_skip(text, first.size + (first.size < text->size));
    *text = slice_trim(*text);
    return first;
}

static slice take_row(slice *text)
{
    slice line = take_until(text, "\r\n");
    while (line.size > 0 && starts_comment(*line.at))
        line = take_until(text, "\r\n");
    return line;
}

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
bool starts_like_table(slice opening)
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

static bool starts_with_any(slice text, const char *const *prefixes)
{
    while (*prefixes && !slice_starts(text, *prefixes))
        prefixes++;
    return *prefixes != NULL;
}

/* A FASTA id may start in the same way, so the title must show too. */
bool starts_like_pir(slice head)
{
    static const char *const types[] = {">P1;", ">F1;", ">D1;", ">DL;", ">DC;", ">RL;",
                                        ">RC;", ">N1;", ">N3;", ">XX;", NULL};
    head = slice_trim(head);
    if (!starts_with_any(head, types))
        return false;
    take_row(&head);
    slice title = take_row(&head), sequence = take_row(&head);
    if (sequence.size == 0 || *title.at == '>' || *sequence.at == '>' || looks_like_sequence(title))
        return false;
    line_makeup has = makeup_of(title);
    bool has_words = has.groups > 1 && memchr(title.at, ' ', title.size);
    return has_words || has.strangers > 0 || title.size < sequence.size;
}

bool is_file_name(slice text)
{
    static const char *const extensions[] = {
        "fa",   "fas",  "fasta", "fna", "faa",  "ffn", "fsa", "fq", "fastq", "gb",  "gbk",
        "gbff", "embl", "seq",   "txt", "json", "gz",  "bgz", "xz", "zst",   "bz2", NULL};
    text = slice_trim(text);
    if (text.size > LONGEST_NAME)
        return false;
    slice name = take_until(&text, "\n");
    const char *dot = memrchr(name.at, '.', name.size);
    if (text.size > 0 || !dot || dot == name.at || *name.at == '>' || starts_comment(*name.at))
        return false;
    slice_skip(&name, (size_t)(dot + 1 - name.at));
    for (const char *const *each = extensions; *each; each++)
        if (slice_is(name, *each))
            return true;
    return false;
}

bool is_mangled_header(slice line)
{
    static const char *const marks[] = {"\">",      "'>",    "\\>",    "&gt;",
                                        "&amp;gt;", "&#62;", "\uFF1E", NULL};
    return starts_with_any(line, marks);
}

bool ends_in_sequence(slice header)
{
    const char *end = header.at + header.size;
    while (end > header.at && ((uint8_t)end[-1] <= ' ' || end[-1] == ',' || end[-1] == ';' ||
                               end[-1] == '"' || end[-1] == '*'))
        end--;
    slice run = {end, 0};
    while (run.at > header.at && run.size < LONGER_THAN_A_PEPTIDE &&
           is_ascii_letter((uint8_t)run.at[-1]))
        run = (slice){run.at - 1, run.size + 1};
    return run.size == LONGER_THAN_A_PEPTIDE ||
           (run.size >= LONGER_THAN_A_WORD && looks_like_sequence(run));
}
