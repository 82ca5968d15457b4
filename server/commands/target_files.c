#include "server/commands/target_files.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "api/base/text.h"
#include "server/files/companions.h"
#include "server/files/input_file.h"

/* ---- From operands to files ---- */

static bool exists(const char *path)
{
    struct stat status;
    return input_file_is_stdin(path) || lstat(path, &status) == 0;
}

static bool is_folder(const char *path)
{
    struct stat status;
    return !input_file_is_stdin(path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool add_file(target_files *list, const char *path, const char *sample, problem *refusal)
{
    if (list->count == list->capacity) {
        target_file *grown = realloc(list->files, 2 * (list->count + 1) * sizeof *grown);
        if (!grown)
            return problem_no_memory(refusal);
        list->files = grown;
        list->capacity = 2 * (list->count + 1);
    }
    target_file *file = &list->files[list->count];
    *file = (target_file){.path = strdup(path), .sample = sample ? strdup(sample) : NULL};
    file->rank = list->count++;
    list->from_stdin += input_file_is_stdin(path);
    return (file->path && (file->sample || !sample)) || problem_no_memory(refusal);
}

static int may_hold_sequences(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && !is_companion(entry->d_name);
}

static bool add_entry(target_files *list, const char *folder, const char *entry, const char *sample,
                      problem *refusal)
{
    char *path;
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    if (asprintf(&path, "%s%s%s", folder, slash, entry) < 0)
        return problem_no_memory(refusal);
    bool added = is_folder(path)
                     ? problem_set(refusal, 400, "unreadable_file",
                                   "%s: a folder is one sample, but this holds the folder \"%s\". "
                                   "For a sample from each folder in it, give %s%s*/.",
                                   folder, entry, folder, slash)
                     : add_file(list, path, sample, refusal);
    free(path);
    return added;
}

static bool add_folder(target_files *list, const char *folder, const char *sample, problem *refusal)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, may_hold_sequences, versionsort);
    if (count < 0)
        return input_file_refuse(folder, errno, refusal);
    bool added = count > 0 || problem_set(refusal, 400, "no_sequences",
                                          "%s: the folder holds no sequence file.", folder);
    for (int i = 0; i < count; i++) {
        added = added && add_entry(list, folder, entries[i]->d_name, sample, refusal);
        free(entries[i]);
    }
    free(entries);
    return added;
}

/* Its own name; or its path, where another folder among the operands has that name. */
static char *name_folder(const char *const *operands, size_t count, size_t which)
{
    char *path = strdup(operands[which]);
    if (!path)
        return NULL;
    for (size_t size = strlen(path); size > 1 && path[size - 1] == '/'; size--)
        path[size - 1] = '\0';
    const char *name = basename(path);
    size_t size = strlen(name);
    for (size_t i = 0; i < count; i++) {
        const char *other = operands[i], *end = other + strlen(other);
        while (end > other && end[-1] == '/')
            end--;
        const char *start = (size_t)(end - other) >= size ? end - size : NULL;
        if (i != which && start && memcmp(start, name, size) == 0 &&
            (start == other || start[-1] == '/') && is_folder(other))
            return path;
    }
    return size > 0 ? memmove(path, name, size + 1) : path;
}

/* `text` is NAME=PATH[,PATH...], and is cut into those. */
static bool add_group(target_files *list, char *text, const char *operand, problem *refusal)
{
    char *paths = text;
    const char *sample = strsep(&paths, "=");
    if (!*sample || strlen(sample) >= SAMPLE_NAME_SIZE)
        return problem_set(refusal, 400, "usage",
                           "%s: there is no such file, and the NAME of NAME=FILE,FILE must have 1 "
                           "to %d bytes.",
                           operand, SAMPLE_NAME_SIZE - 1);
    bool added = true;
    while (added && paths) {
        const char *path = strsep(&paths, exists(paths) ? "" : ",");
        if (!*path)
            return problem_set(refusal, 400, "usage",
                               "%s: a file's name is missing from NAME=FILE,FILE.", operand);
        added = (is_folder(path) ? add_folder : add_file)(list, path, sample, refusal);
    }
    return added;
}

static bool add_operand(target_files *list, const char *const *operands, size_t count, size_t which,
                        problem *refusal)
{
    const char *operand = operands[which];
    bool folder = is_folder(operand);
    if (!folder && (exists(operand) || operand[strcspn(operand, "=/")] != '='))
        return add_file(list, operand, NULL, refusal);
    char *text = folder ? name_folder(operands, count, which) : strdup(operand);
    if (!text)
        return problem_no_memory(refusal);
    bool added =
        folder ? add_folder(list, operand, text, refusal) : add_group(list, text, operand, refusal);
    free(text);
    return added;
}

/* ---- From files to samples ---- */

static int by_rank(const void *one, const void *two)
{
    const target_file *first = one, *second = two;
    return (first->rank > second->rank) - (first->rank < second->rank);
}

static int by_base_name(const void *one, const void *two)
{
    return strcmp(basename(((const target_file *)one)->path),
                  basename(((const target_file *)two)->path));
}

/* 0 only for files of one sample. */
static int compare_samples(const target_file *first, const target_file *second)
{
    if (first->sample || second->sample)
        return strcmp(first->sample ? first->sample : "", second->sample ? second->sample : "");
    if (first->library != second->library)
        return first->library < second->library ? -1 : 1;
    return first->library ? 0 : by_rank(first, second);
}

static int by_sample(const void *one, const void *two)
{
    int order = compare_samples(one, two);
    return order ? order : by_rank(one, two);
}

static int by_first_file(const void *one, const void *two)
{
    const target_file *first = one, *second = two;
    if (first->sample_rank != second->sample_rank)
        return first->sample_rank < second->sample_rank ? -1 : 1;
    return by_rank(first, second);
}

static void name_files(target_files *list)
{
    target_file *files = list->files;
    qsort(files, list->count, sizeof *files, by_base_name);
    for (size_t i = 0; i < list->count; i++) {
        bool shared = (i > 0 && by_base_name(&files[i - 1], &files[i]) == 0) ||
                      (i + 1 < list->count && by_base_name(&files[i], &files[i + 1]) == 0);
        files[i].name = input_file_name(files[i].path, shared);
    }
    qsort(files, list->count, sizeof *files, by_rank);
}

void target_files_rank(target_files *list)
{
    target_file *files = list->files;
    qsort(files, list->count, sizeof *files, by_sample);
    for (size_t i = 0; i < list->count; i++) {
        bool joins = i > 0 && compare_samples(&files[i], &files[i - 1]) == 0;
        files[i].sample_rank = joins ? files[i - 1].sample_rank : files[i].rank;
        list->samples += !joins;
    }
    qsort(files, list->count, sizeof *files, by_rank);
}

void target_files_gather(target_files *list)
{
    qsort(list->files, list->count, sizeof *list->files, by_first_file);
}

bool target_files_list(const char *const *operands, size_t count, target_files *list,
                       problem *refusal)
{
    for (size_t i = 0; i < count; i++)
        if (!add_operand(list, operands, count, i, refusal))
            return false;
    name_files(list);
    return true;
}

bool target_files_measure(target_files *list, problem *refusal)
{
    const char **paths = calloc(list->count, sizeof *paths);
    if (!paths)
        return problem_no_memory(refusal);
    for (size_t i = 0; i < list->count; i++)
        paths[i] = list->files[i].path;
    bool measured = input_files_measure(paths, list->count, &list->size, refusal);
    free(paths);
    return measured;
}

void target_files_free(target_files *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->files[i].path);
        free(list->files[i].sample);
    }
    free(list->files);
    *list = (target_files){0};
}
