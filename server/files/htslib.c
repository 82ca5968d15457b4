#include "server/files/htslib.h"

#include <dlfcn.h>

#define FIND(result, name, ...)                                                                    \
    found = found && (library->name = (result(*)(__VA_ARGS__))dlsym(handle, #name));

bool htslib_load(htslib *library, const char *path, problem *refusal)
{
    void *handle = dlopen("libhts.so.3", RTLD_NOW);
    bool found = handle;
    HTSLIB_FUNCTIONS(FIND)
    if (found) {
        library->hts_set_log_level(HTSLIB_LOG_OFF);
        return true;
    }
    problem_set(refusal, 415, "cram_needs_htslib",
                "%s: CRAM is read through htslib, which cannot be loaded (%.200s). Install the "
                "package libhts3, or convert the file: samtools view -b -T REFERENCE FILE",
                path, dlerror());
    return false;
}
