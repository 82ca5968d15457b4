#include "core/read/parse/lookalikes.h"

#include "core/read/collect/census.h"
#include "core/sequence/alphabet.h"

line_makeup makeup_of(slice line)
{
    line_makeup has = {0};
    for (size_t group = 0; line.size > 0;) {
        uint32_t code_point, stored;
        slice_skip(&line, slice_character(line, &code_point));
        bool refused = alphabet_classify(TT_ALPHABET_DNA, code_point, &stored) == CHARACTER_REFUSED;
        if (code_point >= 0x80 || !is_ascii_letter((uint8_t)code_point)) {
            has.strangers += refused;
            has.digits += is_digit(code_point);
            group = 0;
            continue;
        }
        has.letters++;
        has.bases += base_of_byte[stored] != NOT_A_BASE || stored == 'N';
        has.protein_letters += refused;
        has.lower_case += code_point >= 'a';
        has.groups += ++group == 1;
        has.longest_group = group > has.longest_group ? group : has.longest_group;
    }
    return has;
}

/* In one long run or in tens, as sequences are printed and words are not. */
static bool is_laid_out_as_sequence(const line_makeup *has)
{
    bool in_tens = has->groups > 1 && has->longest_group == GROUP_SIZE &&
                   has->letters == has->groups * GROUP_SIZE;
    return in_tens || has->longest_group >= LONGER_THAN_A_WORD;
}

/* Nearly all bases, or else capitals, as protein is written. */
bool looks_like_sequence(slice line)
{
    line_makeup has = makeup_of(line);
    if (has.strangers > 0)
        return false;
    if (10 * has.bases >= 9 * has.letters)
        return has.letters >= GROUP_SIZE;
    return has.lower_case == 0 && is_laid_out_as_sequence(&has);
}

bool looks_like_title(slice line)
{
    line_makeup has = makeup_of(line);
    bool may_be_primer =
        has.protein_letters + has.strangers == 0 && has.longest_group >= GROUP_SIZE;
    return has.lower_case > 0 && 4 * has.bases < 3 * has.letters && !may_be_primer &&
           !is_laid_out_as_sequence(&has);
}

static bool is_among(char byte, const char *choices)
{
    return byte && strchr(choices, byte);
}

slice take_until(slice *text, const char *delimiters)
{
    slice first = {text->at, 0};
    while (first.size < text->size && !is_among(text->at[first.size], delimiters))
        first.size++;
    slice_skip(text, first.size + (first.size < text->size));
    *text = slice_trim(*text);
    return first;
}

slice take_row(slice *text)
{
    slice line = take_until(text, "\r\n");
    while (line.size > 0 && starts_comment(*line.at))
        line = take_until(text, "\r\n");
    return line;
}

/* Its words differ in length, which the groups of a printed sequence do not, but for the last. */
static bool looks_like_sentence(slice line, const line_makeup *has)
{
    return has->groups >= 3 && has->letters <= (has->groups - 1) * has->longest_group &&
           2 * has->lower_case > has->letters && looks_like_title(line);
}

bool starts_like_prose(slice opening)
{
    size_t all = 0, in_sentences = 0;
    if (!memchr(opening.at, ' ', opening.size))
        return false;
    for (slice text = slice_trim(opening); text.size > 0;) {
        slice line = take_row(&text);
        if (looks_like_sequence(line))
            return false;
        line_makeup has = makeup_of(line);
        all += has.letters;
        in_sentences += looks_like_sentence(line, &has) ? has.letters : 0;
    }
    return 2 * in_sentences > all;
}

/* The numbers of sequences and of columns, and perhaps letters for options. A ruler above a
 * sequence may be two numbers too, but starts at 1 or counts in tens. */
bool starts_like_phylip(slice opening)
{
    enum { MOST_COLUMNS_NEEDED = 1000 };
    slice text = slice_trim(opening), first = take_row(&text);
    uint64_t sequences, columns;
    if (!slice_number(slice_word(&first), &sequences) ||
        !slice_number(slice_word(&first), &columns))
        return false;
    line_makeup options = makeup_of(first);
    bool is_ruler = sequences < 2 || (sequences == GROUP_SIZE && columns == sequences + GROUP_SIZE);
    return !is_ruler && options.digits == 0 && options.letters < SHORTEST_PEPTIDE &&
           makeup_of(text).letters > 0 &&
           (text.size >= columns || text.size >= MOST_COLUMNS_NEEDED);
}

/* A header with any tag, a segment (whose length comes first in GFA 2), or a link. */
bool starts_like_gfa(slice opening)
{
    slice text = slice_trim(opening), row = take_row(&text);
    slice kind = slice_split(&row, '\t'), name = slice_split(&row, '\t');
    slice third = slice_split(&row, '\t');
    if (slice_is(kind, "H"))
        return name.size > 4 && name.at[2] == ':' && name.at[4] == ':';
    if (slice_is(kind, "L"))
        return slice_is(third, "+") || slice_is(third, "-");
    return slice_is(kind, "S") && name.size > 0 && third.size > 0 &&
           makeup_of(third).strangers == 0;
}

bool ends_xmfa_block(slice line)
{
    return slice_is(slice_word(&line), "=");
}

const char *placeholder_after(slice start, char next)
{
    /* The second is the first after a program that drops spaces. */
    static const char *const phrases[] = {"Sequence unavailable", "Sequenceunavailable",
                                          "No UTR is annotated for this transcript"};
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++)
        if ((start.size == 0 || strncmp(phrases[i], start.at, start.size) == 0) &&
            phrases[i][start.size] == next)
            return phrases[i];
    return NULL;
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
    static const char *const extensions[] = {"fa",  "fas",   "fasta", "fna", "faa",  "ffn",  "fsa",
                                             "fq",  "fastq", "gb",    "gbk", "gbff", "embl", "seq",
                                             "txt", "json",  "sam",   "bam", "cram", "gz",   "bgz",
                                             "xz",  "zst",   "bz2",   NULL};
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
