#include "server/cli/input_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/cli/retry.h"

enum { CHUNK_SIZE = 256 << 10 };

bool input_file_is_stdin(const char *path)
{
    return strcmp(path, "-") == 0;
}

size_t input_files_count_stdin(const char *const *paths, size_t count)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += input_file_is_stdin(paths[i]);
    return found;
}

bool input_files_check_stdin(size_t readers, problem *refusal)
{
    return readers <= 1 ||
           problem_set(refusal, 400, "usage", "Standard input can be read only once.");
}

const char *input_file_sample_name(const char *const *paths, size_t count, size_t which)
{
    if (input_file_is_stdin(paths[which]))
        return "stdin";
    for (size_t i = 0; i < count; i++)
        if (i != which && strcmp(basename(paths[i]), basename(paths[which])) == 0)
            return paths[which];
    return basename(paths[which]);
}

static const char *shown_name(const char *path)
{
    return input_file_is_stdin(path) ? "standard input" : path;
}

static bool refuse_unreadable(const char *path, int cause, problem *refusal)
{
    return problem_set(refusal, 400, "unreadable_file", "%s: cannot be read: %s.", shown_name(path),
                       strerror(cause));
}

static bool measure(const char *path, struct stat *status, problem *refusal)
{
    bool found = input_file_is_stdin(path) ? fstat(STDIN_FILENO, status) == 0
                                           : stat(path, status) == 0 && eaccess(path, R_OK) == 0;
    if (!found)
        return refuse_unreadable(path, errno, refusal);
    return !S_ISDIR(status->st_mode) || refuse_unreadable(path, EISDIR, refusal);
}

bool input_files_measure(const char *const *paths, size_t count, uint64_t *size, problem *refusal)
{
    uint64_t total = 0;
    bool known = true;
    for (size_t i = 0; i < count; i++) {
        struct stat status = {0};
        if (!measure(paths[i], &status, refusal))
            return false;
        known = known && S_ISREG(status.st_mode);
        total += (uint64_t)status.st_size;
    }
    *size = known ? total : 0;
    return true;
}

static bool refuse_index(const char *path, problem *refusal)
{
    return problem_set(refusal, 415, "unexpected_index",
                       "%s: this is an index, where sequences were expected. An index can only be "
                       "a reference, given alone and as a regular file.",
                       shown_name(path));
}

static bool feed_chunks(body *input, int file, const char *path, char *chunk, feed_watcher watcher,
                        problem *refusal)
{
    for (bool first = true;;) {
        ssize_t got = read(file, chunk, CHUNK_SIZE);
        if (got == 0)
            return true;
        if (got < 0 && worth_retrying(file, POLLIN))
            continue;
        if (got < 0)
            return refuse_unreadable(path, errno, refusal);
        if (first && tt_index_recognise(chunk, (size_t)got))
            return refuse_index(path, refusal);
        first = false;
        if (!body_feed(input, chunk, (size_t)got, refusal) ||
            !watcher.fed(watcher.context, (size_t)got, refusal))
            return false;
    }
}

bool input_file_feed(body *input, const char *path, const char *name, feed_watcher watcher,
                     problem *refusal)
{
    bool named = !input_file_is_stdin(path);
    int file = named ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (file < 0)
        return refuse_unreadable(path, errno, refusal);
    char *chunk = malloc(CHUNK_SIZE);
    bool fed = chunk ? body_begin_file(input, name, refusal) &&
                           feed_chunks(input, file, path, chunk, watcher, refusal) &&
                           body_end_file(input, refusal)
                     : problem_no_memory(refusal);
    free(chunk);
    if (named)
        close(file);
    return fed;
}
