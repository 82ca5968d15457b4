#include "server/references/data_dir.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "server/log.h"

#define LAYOUT "v1"
#define NEXT_LAYOUT "v2"

enum { LONGEST_PATH = PATH_MAX - 256 };

typedef struct folder {
    int descriptor;
    char path[PATH_MAX - 64];
} folder;

struct data_dir {
    folder top, layout, references, removed, incoming;
    int lock;
    atomic_uint staged;
};

/* Returns false with errno set. `parent` may be NULL. */
static bool open_folder(folder *made, const folder *parent, const char *name)
{
    snprintf(made->path, sizeof made->path, "%.*s%s%s", LONGEST_PATH + 32,
             parent ? parent->path : "", parent ? "/" : "", name);
    if (mkdir(made->path, 0700) != 0 && errno != EEXIST)
        return false;
    made->descriptor = open(made->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return made->descriptor >= 0 && (!parent || fsync(parent->descriptor) == 0);
}

/* What fails here shows when the folder itself is made. */
static void make_parents(const char *path)
{
    char above[PATH_MAX];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        snprintf(above, sizeof above, "%.*s", (int)(slash - path), path);
        mkdir(above, 0755);
    }
}

static void sync_parent(const folder *child)
{
    int parent = openat(child->descriptor, "..", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (parent >= 0) {
        fsync(parent);
        close(parent);
    }
}

static void empty_folder(const folder *full)
{
    DIR *listing = opendir(full->path);
    if (!listing)
        return;
    for (const struct dirent *file; (file = readdir(listing));)
        unlinkat(full->descriptor, file->d_name, 0);
    closedir(listing);
}

/* Returns NULL, or the cause of its failure. */
static const char *lay_out(data_dir *store, const char *path)
{
    if (strlen(path) > LONGEST_PATH)
        return strerror(ENAMETOOLONG);
    make_parents(path);
    if (!open_folder(&store->top, NULL, path))
        return strerror(errno);
    sync_parent(&store->top);
    store->lock = openat(store->top.descriptor, "lock", O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->lock < 0 || flock(store->lock, LOCK_EX | LOCK_NB) != 0)
        return errno == EWOULDBLOCK ? "another daemon is using it" : strerror(errno);
    if (faccessat(store->top.descriptor, NEXT_LAYOUT, F_OK, 0) == 0)
        return "a later release of Telltale has written to it";
    if (!open_folder(&store->layout, &store->top, LAYOUT) ||
        !open_folder(&store->references, &store->layout, "references") ||
        !open_folder(&store->removed, &store->layout, "removed") ||
        !open_folder(&store->incoming, &store->layout, "incoming"))
        return strerror(errno);
    empty_folder(&store->incoming);
    return NULL;
}

bool data_dir_open(const char *path, data_dir **store, problem *refusal)
{
    data_dir *made = calloc(1, sizeof *made);
    if (!made)
        return problem_no_memory(refusal);
    made->lock = made->top.descriptor = made->layout.descriptor = made->references.descriptor =
        made->removed.descriptor = made->incoming.descriptor = -1;
    const char *cause = lay_out(made, path);
    if (cause) {
        data_dir_close(made);
        return problem_set(refusal, 500, "unusable_folder", "--data-dir: %s cannot be used: %s.",
                           path, cause);
    }
    *store = made;
    return true;
}

void data_dir_close(data_dir *store)
{
    if (!store)
        return;
    int descriptors[] = {store->top.descriptor,        store->layout.descriptor,
                         store->references.descriptor, store->removed.descriptor,
                         store->incoming.descriptor,   store->lock};
    for (size_t i = 0; i < sizeof descriptors / sizeof *descriptors; i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    free(store);
}

const char *data_dir_references(const data_dir *store)
{
    return store->references.path;
}

bool data_dir_hides(const data_dir *store, const char *name)
{
    return faccessat(store->removed.descriptor, name, F_OK, 0) == 0;
}

/* The log gets the cause; the client is not told the daemon's paths. */
static bool refuse_change(bool full, const char *cause, problem *refusal)
{
    log_message("error", "--data-dir: %s", cause);
    if (full)
        return problem_set(refusal, 507, "disk_full",
                           "The disk of --data-dir is full, so nothing was changed. Make room, and "
                           "try again.");
    return problem_set(refusal, 500, "storage_failed",
                       "--data-dir could not be written. The daemon's log has the cause.");
}

static bool refuse_errno(problem *refusal)
{
    return refuse_change(errno == ENOSPC || errno == EDQUOT, strerror(errno), refusal);
}

bool data_dir_stage(data_dir *store, const tt_reference *reference, staged_index *staged,
                    problem *refusal)
{
    snprintf(staged->path, sizeof staged->path, "%s/%u.tti", store->incoming.path, ++store->staged);
    tt_error error;
    return tt_index_save(reference, staged->path, NULL, &error) == TT_OK ||
           refuse_change(strcmp(error.code, "disk_full") == 0, error.detail, refusal);
}

void data_dir_discard(const staged_index *staged)
{
    unlink(staged->path);
}

typedef struct file_name {
    char text[NAME_MAX + 1];
} file_name;

static file_name index_name(const char *name)
{
    file_name file;
    snprintf(file.text, sizeof file.text, "%s.tti", name);
    return file;
}

bool data_dir_keep(data_dir *store, const staged_index *staged, const char *name, problem *refusal)
{
    int references = store->references.descriptor;
    if (renameat(AT_FDCWD, staged->path, references, index_name(name).text) != 0 ||
        fsync(references) != 0)
        return refuse_errno(refusal);
    /* Only tidying: an index counts for more than a mark of removal. */
    unlinkat(store->removed.descriptor, name, 0);
    return true;
}

static bool mark_removed(const folder *removed, const char *name)
{
    int mark = openat(removed->descriptor, name, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (mark < 0)
        return false;
    bool synced = fsync(mark) == 0;
    return close(mark) == 0 && synced && fsync(removed->descriptor) == 0;
}

bool data_dir_remove(data_dir *store, const char *name, bool hide, problem *refusal)
{
    int references = store->references.descriptor;
    if ((hide && !mark_removed(&store->removed, name)) ||
        (unlinkat(references, index_name(name).text, 0) != 0 && errno != ENOENT) ||
        fsync(references) != 0)
        return refuse_errno(refusal);
    return true;
}
