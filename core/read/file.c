/* Reading a whole file by its path. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/error.h"

/* Large enough that system calls cost little, small enough to stay in the cache. */
enum { CHUNK = 256 << 10 };

static tt_status refuse_path(const char *path, tt_error *error)
{
    char reason[128];
    return FAIL(error, TT_IO, "unreadable_file", "Cannot read \"%s\": %s.", path,
                strerror_r(errno, reason, sizeof reason));
}

static tt_status feed_file(tt_reader *reader, int file, const char *path, void *buffer,
                           tt_error *error)
{
    tt_status status = tt_reader_begin(reader, TT_SIDE_REFERENCE, path, error);
    while (status == TT_OK) {
        ssize_t size = read(file, buffer, CHUNK);
        if (size == 0)
            return tt_reader_end(reader, error);
        if (size > 0)
            status = tt_reader_feed(reader, buffer, (size_t)size, error);
        else if (errno != EINTR)
            status = refuse_path(path, error);
    }
    return status;
}

tt_status tt_sequences_read(const char *path, tt_alphabet alphabet, tt_sequences **sequences,
                            tt_error *error)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return refuse_path(path, error);
    tt_reader *reader = NULL;
    struct stat about;
    tt_read_options options = {.alphabet = alphabet};
    if (fstat(file, &about) == 0 && S_ISREG(about.st_mode))
        options.size_hint = (uint64_t)about.st_size;
    void *buffer = malloc(CHUNK);
    tt_status status = buffer ? tt_reader_new(&options, &reader, error) : FAIL_NO_MEMORY(error);
    if (status == TT_OK)
        status = feed_file(reader, file, path, buffer, error);
    if (status == TT_OK)
        status = tt_reader_finish(reader, sequences, NULL, error);
    tt_reader_free(reader);
    free(buffer);
    close(file);
    return status;
}
