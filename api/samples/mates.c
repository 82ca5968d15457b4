#include "api/samples/mates.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "api/samples/read_names.h"

/* A file is held against only this many of its family, the latest, so that time stays linear. */
enum { MOST_KIN = 2048 };

typedef struct listed_file listed_file;

struct read_library {
    size_t number;
    const listed_file *first;
    size_t awaited;       /* of its files: were foreseen, and have not come */
    size_t time;          /* the how-manieth library that begins with a file of this name */
    mark_set mate_mark;   /* 0 until it has a pair */
    mark_set rival_marks; /* by which a file of another library differs from its first */
};

struct listed_file {
    file_name name;
    read_names reads;
    read_library *library, begun; /* the second, if it is the first file of its library */
    listed_file *mate;
    const listed_file *joined; /* the earlier file that brought it to its library */
    const listed_file *rival;  /* an earlier one that is named as its mate would be */
    bool is_doubtful, is_awaited;
    uint64_t records;                     /* as the caller counts them */
    listed_file *next;                    /* in the finder */
    listed_file *next_kin, *earliest_kin; /* in its family; the second only of the latest there */
    size_t kin;                           /* how many came before it */
    char path[];
};

/* ---- Families: a tree of the latest file of each ---- */

static int compare_families(const void *one, const void *two)
{
    return strcmp(((const file_name *)one)->family, ((const file_name *)two)->family);
}

static listed_file *first_kin(const mate_finder *finder, const file_name *name)
{
    listed_file **latest = tfind(name, &finder->families, compare_families);
    return latest ? (*latest)->earliest_kin : NULL;
}

/* Takes over the file, on failure too. */
static bool enlist(mate_finder *finder, listed_file *file)
{
    *(finder->last ? &finder->last->next : &finder->first) = file;
    finder->last = file;
    listed_file **latest = tsearch(file, &finder->families, compare_families);
    if (!latest)
        return false;
    listed_file *before = *latest;
    *latest = file->earliest_kin = file;
    if (before != file) {
        before->next_kin = file;
        file->kin = before->kin + 1;
        file->earliest_kin =
            file->kin < MOST_KIN ? before->earliest_kin : before->earliest_kin->next_kin;
    }
    return true;
}

static void keep_file(void *file)
{
    (void)file;
}

void mates_clear(mate_finder *finder)
{
    tdestroy(finder->families, keep_file);
    for (listed_file *file = finder->first, *next; file; file = next) {
        next = file->next;
        free(file);
    }
    *finder = (mate_finder){0};
}

/* ---- Finding a file's library ---- */

/* The one mark in which the names differ; else 0. */
static mark_set mark_between(const listed_file *one, const listed_file *other)
{
    mark_set marks = one->name.seconds ^ other->name.seconds;
    return marks & (marks - 1) ? 0 : marks;
}

/* Where the reads' names only count, they agree in any two samples, and the files' names must
 * choose: the 1 of iso_1_R1 is then no mate's, nor is that of a FASTA file. */
static mate_evidence weigh(const listed_file *file, const listed_file *other, bool is_fasta)
{
    mark_set mark = mark_between(file, other);
    if (!mark || file->name.piece != other->name.piece)
        return NO_MATES;
    mate_evidence evidence = read_names_compare(&file->reads, &other->reads);
    bool is_digit = mark & file->name.digits;
    if (evidence != MAY_BE_MATES || !is_digit)
        return evidence == NO_MATES ? NO_MATES : ARE_MATES;
    return mark == file->name.last && !is_fasta ? MAY_BE_MATES : NO_MATES;
}

/* The earliest that has none yet. It is in doubt if another could have been chosen. */
static void find_mate(listed_file *file, listed_file *kin, bool is_fasta)
{
    size_t free_mates = 0;
    mark_set marks = 0;
    for (; kin; kin = kin->next_kin) {
        mate_evidence evidence = weigh(file, kin, is_fasta);
        if (evidence == NO_MATES)
            continue;
        marks |= mark_between(file, kin);
        if (!kin->mate && free_mates++ == 0) {
            file->mate = kin;
            file->is_doubtful = evidence == MAY_BE_MATES;
        }
    }
    if (!file->mate)
        return;
    file->joined = file->mate;
    file->mate->mate = file;
    file->mate->library->mate_mark = mark_between(file, file->mate);
    file->is_doubtful |= free_mates > 1 || marks != mark_between(file, file->mate);
}

/* Another lane of the same reads, or else of their mates. The nth file of a name, as from the nth
 * run, goes with the nth of the other name. It is in doubt if its reads are of another run than
 * that file's, or of the same as a later one's. */
static void find_lane(listed_file *file, const listed_file *kin, size_t time)
{
    bool fits_later = false;
    for (; kin; kin = kin->next_kin) {
        bool is_same_read = kin->name.seconds == file->name.seconds;
        if (!kin->name.piece || kin->name.piece == file->name.piece ||
            !(is_same_read || (mark_between(file, kin) & file->name.illumina)))
            continue;
        fits_later |= kin->library->time > time && kin->reads.run == file->reads.run;
        if (kin->library->time == time &&
            (!file->joined || (is_same_read && file->joined->name.seconds != file->name.seconds)))
            file->joined = kin;
    }
    file->is_doubtful = file->joined && (fits_later || file->joined->reads.run != file->reads.run);
}

static size_t count_times(const listed_file *file, const listed_file *kin)
{
    size_t time = 1;
    for (; kin; kin = kin->next_kin)
        time += strcmp(basename(kin->path), basename(file->path)) == 0;
    return time;
}

static void note_rivals(listed_file *file, const listed_file *kin)
{
    for (; kin; kin = kin->next_kin) {
        mark_set mark = kin->library != file->library ? mark_between(file, kin) : 0;
        file->library->rival_marks |= mark;
        kin->library->rival_marks |= mark;
        if ((mark & ~file->name.digits) && kin->name.piece == file->name.piece && !kin->mate &&
            kin->reads.count > 0 && file->reads.count > 0)
            file->rival = kin;
    }
}

static void find_library(mate_finder *finder, listed_file *file, bool is_fasta)
{
    listed_file *kin = first_kin(finder, &file->name);
    size_t time = count_times(file, kin);
    find_mate(file, kin, is_fasta);
    if (!file->joined && file->name.piece)
        find_lane(file, kin, time);
    if (!file->joined)
        file->begun = (read_library){.number = finder->libraries++, .first = file, .time = time};
    file->library = file->joined ? file->joined->library : &file->begun;
    note_rivals(file, kin);
}

static bool add_file(mate_finder *finder, const char *path, const file_opening *opening,
                     bool is_awaited, library_file *found, problem *refusal)
{
    listed_file fresh = {.is_awaited = is_awaited};
    *found = (library_file){0};
    if (!file_name_read(path, &fresh.name))
        return true;
    fresh.reads = read_names_of(opening);
    if (fresh.reads.count == 0 && !(opening->has_format_of_reads && fresh.name.piece))
        return true;
    size_t size = strlen(path) + 1;
    if (!memory_claim(&finder->memory, sizeof fresh + size, refusal))
        return false;
    finder->bytes += sizeof fresh + size;
    listed_file *file = malloc(sizeof fresh + size);
    if (!file)
        return problem_no_memory(refusal);
    *file = fresh;
    memcpy(file->path, path, size);
    find_library(finder, file, !opening->has_format_of_reads);
    file->library->awaited += is_awaited;
    if (is_awaited && !finder->awaited)
        finder->awaited = file;
    *found = (library_file){file->library, &file->records};
    return enlist(finder, file) || problem_no_memory(refusal);
}

bool mates_foresee(mate_finder *finder, const char *file, const file_opening *opening,
                   library_file *found, problem *refusal)
{
    return add_file(finder, file, opening, true, found, refusal);
}

bool mates_add(mate_finder *finder, const char *file, const file_opening *opening,
               library_file *found, problem *refusal)
{
    while (finder->awaited && !finder->awaited->is_awaited)
        finder->awaited = finder->awaited->next;
    bool may_be_awaited = finder->awaited && file_name_read(file, &(file_name){0});
    for (listed_file *each = finder->awaited; may_be_awaited && each; each = each->next) {
        if (each->is_awaited && strcmp(each->path, file) == 0) {
            each->is_awaited = false;
            each->library->awaited--;
            *found = (library_file){each->library, &each->records};
            return true;
        }
    }
    return add_file(finder, file, opening, false, found, refusal);
}

/* ---- What was found ---- */

size_t library_number(const read_library *library)
{
    return library->number;
}

bool library_name(const read_library *library, char name[SAMPLE_NAME_SIZE])
{
    const listed_file *first = library->first;
    mark_set mark = library->mate_mark;
    if (!mark)
        mark = first->name.usual & ~library->rival_marks;
    if (!mark && !first->name.piece)
        return false;
    file_name_stem(first->path, mark, name);
    if (library->time > 1)
        text_append(name, SAMPLE_NAME_SIZE, " (%zu)", library->time);
    return true;
}

bool library_is_complete(const read_library *library, bool all_foreseen)
{
    return library->awaited == 0 &&
           (all_foreseen || (library->mate_mark && !library->first->name.piece));
}

/* Reads that are only counted agree in any two files, but only mates are as many in both. */
static bool is_in_doubt(const listed_file *file)
{
    return file->is_doubtful ||
           (file->mate && file->mate == file->joined && file->records != file->mate->records &&
            read_names_compare(&file->reads, &file->mate->reads) == MAY_BE_MATES);
}

bool mates_find(const mate_finder *finder, pair_finding finding, const char *files[2])
{
    for (const listed_file *file = finder->first; file; file = file->next) {
        const listed_file *other = file->joined;
        if (finding == PAIR_DOUBTFUL && !is_in_doubt(file))
            other = NULL;
        if (finding == PAIR_REFUSED)
            other = file->rival && !file->mate && !file->rival->mate ? file->rival : NULL;
        if (other) {
            files[0] = other->path;
            files[1] = file->path;
            return true;
        }
    }
    return false;
}
