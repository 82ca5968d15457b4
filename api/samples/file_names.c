#include "api/samples/file_names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATORS "_.- "

/* Leaves room in a sample's name for its number. */
enum { LONGEST_STEM = SAMPLE_NAME_SIZE - 24, MOST_MARKS = 32 };

/* In either case. */
static const char *const spellings[][2] = {
    {"R1", "R2"},         {"1", "2"},         {"1P", "2P"},       {"read1", "read2"},
    {"reads1", "reads2"}, {"mate1", "mate2"}, {"pair1", "pair2"}, {"end1", "end2"},
    {"PE1", "PE2"},       {"val_1", "val_2"}, {"F", "R"},         {"forward", "reverse"},
    {"fwd", "rev"},       {"for", "rev"},     {"fw", "rv"},       {"left", "right"},
};

typedef enum word_role { WORD_PLAIN, WORD_FIRST, WORD_SECOND, WORD_DROPPED } word_role;

/* From its separator, if it has one, to the next word's. */
typedef struct word {
    const char *start, *text;
    size_t size; /* of `text` */
    word_role role;
} word;

typedef struct worded_name {
    char text[SAMPLE_NAME_SIZE];
    bool is_fastq;
    word words[LONGEST_STEM + 1];
    size_t count;
} worded_name;

/* Each of `suffixes` is followed by a space. */
static bool cut_suffix(char *name, const char *suffixes)
{
    char *dot = strrchr(name, '.');
    for (size_t size; dot && (size = strcspn(suffixes, " ")) > 0; suffixes += size + 1) {
        if (strlen(dot + 1) == size && strncasecmp(dot + 1, suffixes, size) == 0) {
            *dot = '\0';
            return true;
        }
    }
    return false;
}

/* The text of a word is as `pattern`, in which # is any digit and ? is 1 or 2. */
static bool is_like(const word *each, const char *pattern)
{
    bool alike = each->size == strlen(pattern);
    for (size_t i = 0; alike && i < each->size; i++) {
        char c = each->text[i];
        alike = pattern[i] == '#'   ? isdigit((unsigned char)c)
                : pattern[i] == '?' ? c == '1' || c == '2'
                                    : c == pattern[i];
    }
    return alike;
}

/* The R1 of "sampleR1" or "S3R1" is a word of its own, but not that of "PCR1". */
static bool is_glued_mark(const char *text)
{
    return (islower((unsigned char)text[-1]) || isdigit((unsigned char)text[-1])) &&
           text[0] == 'R' && (text[1] == '1' || text[1] == '2') && strchr(SEPARATORS, text[2]);
}

static word next_word(const char *start)
{
    word next = {.start = start, .text = start + (strchr(SEPARATORS, *start) != NULL)};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        for (size_t side = 0; side < 2; side++) {
            size_t size = strlen(spellings[i][side]);
            if (strncasecmp(next.text, spellings[i][side], size) == 0 &&
                strchr(SEPARATORS, next.text[size]))
                return (word){start, next.text, size, side ? WORD_SECOND : WORD_FIRST};
        }
    }
    while (!strchr(SEPARATORS, next.text[next.size]) &&
           (next.size == 0 || !is_glued_mark(next.text + next.size)))
        next.size++;
    return next;
}

static bool is_mark(const word *each)
{
    return each->role == WORD_FIRST || each->role == WORD_SECOND;
}

/* Drops the lane, the part, and the val_1 by which Trim Galore repeats a mark. Returns the piece.
 */
static unsigned drop_words(worded_name *name)
{
    enum { PARTS = 1000 };
    unsigned lane = 0, part = 0;
    size_t marks = 0;
    for (word *each = name->words; each < name->words + name->count; each++) {
        bool is_lane = is_like(each, "L00#");
        bool is_part = each > name->words && is_like(each - 1, "R?") && is_like(each, "###");
        if (is_lane)
            lane = 1 + (unsigned)strtoul(each->text + 1, NULL, 10);
        if (is_part)
            part = (unsigned)strtoul(each->text, NULL, 10);
        if (is_lane || is_part || (marks > 0 && is_like(each, "val_?")))
            each->role = WORD_DROPPED;
        else if (is_mark(each) && ++marks > MOST_MARKS)
            each->role = WORD_PLAIN;
    }
    return lane * PARTS + part;
}

/* False if the name is too long to judge. */
static bool split_words(const char *file, worded_name *name, unsigned *piece)
{
    name->count = 0;
    if (snprintf(name->text, sizeof name->text, "%s", basename(file)) > LONGEST_STEM)
        return false;
    text_repair(name->text);
    cut_suffix(name->text, "gz bgz bgzf xz zst zstd bz2 ");
    name->is_fastq = cut_suffix(name->text, "fq fastq ");
    if (!name->is_fastq)
        cut_suffix(name->text, "fa fasta fna sam bam cram txt ");
    for (const char *at = name->text; *at; name->count++) {
        word next = name->words[name->count] = next_word(at);
        at = next.text + next.size;
    }
    *piece = drop_words(name);
    return true;
}

static bool is_beside_piece(const worded_name *name, const word *each)
{
    return (each > name->words && is_like(each - 1, "L00#")) ||
           (each + 1 < name->words + name->count && is_like(each + 1, "###"));
}

/* As in SRR123_1.fastq or SRR123_1.trimmed.fq; assemblies are often numbered so too. */
static bool is_closing_digit(const worded_name *name, const word *each)
{
    const word *next = each + 1, *end = name->words + name->count;
    while (next < end && (next->role == WORD_DROPPED || *next->start == '.'))
        next++;
    return name->is_fastq && is_like(each, "?") && *each->start == '_' && next == end;
}

bool file_name_read(const char *file, file_name *name)
{
    worded_name worded;
    *name = (file_name){0};
    if (!split_words(file, &worded, &name->piece))
        return false;
    mark_set closing = 0;
    for (const word *each = worded.words; each < worded.words + worded.count; each++) {
        if (each->role == WORD_PLAIN)
            text_append(name->family, sizeof name->family, "%.*s",
                        (int)(each->text + each->size - each->start), each->start);
        if (!is_mark(each))
            continue;
        text_append(name->family, sizeof name->family, "/");
        mark_set mark = name->last = name->last ? name->last << 1 : 1;
        name->seconds |= each->role == WORD_SECOND ? mark : 0;
        name->digits |= is_like(each, "?") ? mark : 0;
        if (is_like(each, "R?") && is_beside_piece(&worded, each))
            name->illumina = mark;
        if ((is_like(each, "R?") && (each->start < each->text || each == worded.words)) ||
            is_like(each, "val_?"))
            name->usual = mark;
        if (is_closing_digit(&worded, each))
            closing = mark;
    }
    name->usual = name->illumina ? name->illumina : name->usual ? name->usual : closing;
    return name->last || name->piece;
}

void file_name_stem(const char *file, mark_set marks, char stem[SAMPLE_NAME_SIZE])
{
    worded_name worded;
    *stem = '\0';
    split_words(file, &worded, &(unsigned){0});
    for (const word *each = worded.words; each < worded.words + worded.count; each++) {
        bool is_left_out = each->role == WORD_DROPPED || (is_mark(each) && (marks & 1));
        const char *from = *stem || each == worded.words ? each->start : each->text;
        if (!is_left_out)
            text_append(stem, SAMPLE_NAME_SIZE, "%.*s", (int)(each->text + each->size - from),
                        from);
        marks >>= is_mark(each);
    }
    if (!*stem)
        snprintf(stem, SAMPLE_NAME_SIZE, "reads");
}
