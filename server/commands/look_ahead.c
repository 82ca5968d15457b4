#include "server/commands/look_ahead.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "server/files/input_file.h"

typedef struct candidate {
    file_name name;
    target_file *file;
    bool has_kin;
} candidate;

static int by_family(const void *one, const void *two)
{
    return strcmp(((const candidate *)one)->name.family, ((const candidate *)two)->name.family);
}

static int by_rank(const void *one, const void *two)
{
    size_t first = ((const candidate *)one)->file->rank,
           second = ((const candidate *)two)->file->rank;
    return (first > second) - (first < second);
}

/* Returns how many there are, in the order of the operands. */
static size_t list_candidates(target_files *list, candidate *all)
{
    size_t count = 0, kept = 0;
    for (target_file *file = list->files; file < list->files + list->count; file++) {
        all[count].file = file;
        count += !file->sample && file_name_read(file->name, &all[count].name);
    }
    qsort(all, count, sizeof *all, by_family);
    for (size_t i = 1; i < count; i++)
        if (by_family(&all[i - 1], &all[i]) == 0)
            all[i - 1].has_kin = all[i].has_kin = true;
    for (size_t i = 0; i < count; i++)
        if (all[i].has_kin)
            all[kept++] = all[i];
    qsort(all, kept, sizeof *all, by_rank);
    return kept;
}

typedef struct first_batch {
    body *input;
    tt_sequences *batch;
} first_batch;

/* The reader hands over nothing before the opening is whole. */
static bool until_first_batch(void *context, size_t size, problem *refusal)
{
    (void)size;
    first_batch *reading = context;
    return body_take(reading->input, 1, &reading->batch, refusal) && !reading->batch;
}

/* NULL if it cannot be read, or is a form. */
static tt_sequences *read_opening(const target_file *file, body_options options,
                                  const cram_options *cram)
{
    first_batch reading = {0};
    tt_sequences *no_reference;
    problem ignored;
    options.opening = OPENING_POSITIONS;
    if (!body_new(&options, &reading.input, &ignored))
        return NULL;
    if (input_file_feed(reading.input, file->path, file->name, cram,
                        (feed_watcher){until_first_batch, &reading}, &ignored))
        (void)!body_finish(reading.input, &no_reference, &reading.batch, &ignored);
    if (body_has_had_form(reading.input)) {
        tt_sequences_free(reading.batch);
        reading.batch = NULL;
    }
    body_free(reading.input);
    return reading.batch;
}

static bool foresee(target_file *file, const tt_sequences *batch, mate_finder *mates,
                    problem *refusal)
{
    const char *name = batch ? tt_sequences_sample_file(batch, 0) : NULL;
    if (!name)
        return true;
    file_opening opening = opening_of(batch, 0, OPENING_POSITIONS);
    library_file found;
    if (!mates_foresee(mates, name, &opening, &found, refusal))
        return false;
    file->library = found.library ? library_number(found.library) + 1 : 0;
    return true;
}

bool look_ahead(target_files *list, const body_options *reading, const cram_options *cram,
                mate_finder *mates, bool *foreseen, problem *refusal)
{
    candidate *all = calloc(list->count, sizeof *all);
    if (!all)
        return problem_no_memory(refusal);
    size_t count = list_candidates(list, all);
    *foreseen = true;
    for (size_t i = 0; i < count; i++) {
        struct stat status;
        *foreseen &= stat(all[i].file->path, &status) == 0 && S_ISREG(status.st_mode);
    }
    bool done = true;
    for (size_t i = 0; done && *foreseen && i < count; i++) {
        tt_sequences *batch = read_opening(all[i].file, *reading, cram);
        done = foresee(all[i].file, batch, mates, refusal);
        tt_sequences_free(batch);
    }
    free(all);
    return done;
}
