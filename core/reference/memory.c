#include "core/reference/memory.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <telltale.h>
#include <unistd.h>

#include "core/base/bits.h"

typedef struct cgroup_version {
    const char *controller; /* as /proc/self/cgroup lists it */
    const char *mount;
    const char *limit_file, *usage_file;
    const char *cache_keys[2]; /* in memory.stat: usage that the kernel gives back on demand */
} cgroup_version;

static const cgroup_version cgroup_versions[] = {
    {":", "/sys/fs/cgroup", "memory.max", "memory.current", {"active_file ", "inactive_file "}},
    {"memory:",
     "/sys/fs/cgroup/memory",
     "memory.limit_in_bytes",
     "memory.usage_in_bytes",
     {"total_active_file ", "total_inactive_file "}},
};

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length > 0 && (size_t)length < sizeof path ? fopen(path, "re") : NULL;
}

/* The number after `key` on the first line that starts with it, or else `otherwise`. */
static uint64_t read_number(const char *folder, const char *name, const char *key,
                            uint64_t otherwise)
{
    FILE *file = open_in(folder, name);
    if (!file)
        return otherwise;
    uint64_t number = otherwise;
    for (char line[256]; fgets(line, sizeof line, file);) {
        if (strncmp(line, key, strlen(key)) != 0)
            continue;
        const char *digits = line + strlen(key);
        digits += strspn(digits, " \t");
        if (isdigit((unsigned char)*digits))
            number = strtoull(digits, NULL, 10);
        break;
    }
    fclose(file);
    return number;
}

static uint64_t left_in_machine(const char *root)
{
    uint64_t kibibytes = read_number(root, "proc/meminfo", "MemAvailable:", UINT64_MAX);
    if (kibibytes != UINT64_MAX)
        return kibibytes * 1024;
    long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    return pages > 0 && page_size > 0 ? (uint64_t)pages * (uint64_t)page_size : UINT64_MAX;
}

static uint64_t left_in_cgroup(const char *folder, const cgroup_version *version)
{
    uint64_t limit = read_number(folder, version->limit_file, "", UINT64_MAX);
    if (limit == UINT64_MAX)
        return limit;
    uint64_t used = read_number(folder, version->usage_file, "", 0);
    for (size_t i = 0; i < 2; i++)
        used -= lesser(used, read_number(folder, "memory.stat", version->cache_keys[i], 0));
    return limit - lesser(limit, used);
}

/* Every ancestor's limit binds too. A container sees its own group at the mount itself. */
static uint64_t left_in_ancestry(const char *root, const cgroup_version *version, const char *group)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s%s%s", root, version->mount, group);
    size_t mount_length = lesser(strlen(root) + strlen(version->mount), strlen(folder));
    uint64_t left = left_in_cgroup(folder, version);
    for (char *slash; (slash = strrchr(folder + mount_length, '/'));) {
        *slash = '\0';
        left = lesser(left, left_in_cgroup(folder, version));
    }
    return left;
}

/* `line` is "number:controller:/group". */
static uint64_t left_in_membership(const char *root, const char *line)
{
    const char *colon = strchr(line, ':');
    for (size_t i = 0; colon && i < sizeof cgroup_versions / sizeof *cgroup_versions; i++) {
        const cgroup_version *version = &cgroup_versions[i];
        size_t length = strlen(version->controller);
        if (strncmp(colon + 1, version->controller, length) == 0)
            return left_in_ancestry(root, version, colon + 1 + length);
    }
    return UINT64_MAX;
}

uint64_t memory_available_under(const char *root)
{
    uint64_t left = left_in_machine(root);
    FILE *memberships = open_in(root, "proc/self/cgroup");
    if (!memberships)
        return left;
    for (char line[PATH_MAX]; fgets(line, sizeof line, memberships);) {
        line[strcspn(line, "\n")] = '\0';
        left = lesser(left, left_in_membership(root, line));
    }
    fclose(memberships);
    return left;
}

uint64_t tt_memory_available(void)
{
    return memory_available_under("");
}
