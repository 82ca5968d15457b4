#include "server/work/cpus.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CGROUPS "/sys/fs/cgroup"

/* The `rank`-th number, from 0, on the file's first line; 0 if there is none. */
static double read_number(const char *folder, const char *name, int rank)
{
    char path[PATH_MAX + 64], line[64];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return 0;
    double number = 0;
    for (char *rest = fgets(line, sizeof line, file); rest && rank >= 0; rank--)
        number = strtod(rest, &rest);
    fclose(file);
    return number;
}

static double within_quota(double cpus, double quota, double period)
{
    return quota > 0 && period > 0 ? fmin(cpus, ceil(quota / period)) : cpus;
}

/* Any cgroup from the process's own up to the root may set the quota. */
static double within_cgroups(double cpus)
{
    char line[PATH_MAX - sizeof CGROUPS], folder[PATH_MAX] = CGROUPS "/";
    FILE *file = fopen("/proc/self/cgroup", "re");
    while (file && fgets(line, sizeof line, file))
        if (strncmp(line, "0::", 3) == 0)
            snprintf(folder, sizeof folder, CGROUPS "%.*s/", (int)strcspn(line + 3, "\n"),
                     line + 3);
    if (file)
        fclose(file);
    for (char *slash; (slash = strrchr(folder + strlen(CGROUPS), '/'));) {
        *slash = '\0';
        cpus = within_quota(cpus, read_number(folder, "cpu.max", 0),
                            read_number(folder, "cpu.max", 1));
    }
    return within_quota(cpus, read_number(CGROUPS "/cpu", "cpu.cfs_quota_us", 0),
                        read_number(CGROUPS "/cpu", "cpu.cfs_period_us", 0));
}

unsigned usable_cpus(void)
{
    cpu_set_t allowed;
    long cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                    : sysconf(_SC_NPROCESSORS_ONLN);
    return (unsigned)fmax(1, within_cgroups((double)cpus));
}
