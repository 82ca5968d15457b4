#include "tests/support/faults.h"

#include <criterion/criterion.h>
#include <errno.h>
#include <stdatomic.h>
#include <sys/mman.h>

/* The allocation that finds this at 1 fails. */
static atomic_long countdown;

static bool fails_now(void)
{
    if (atomic_load(&countdown) <= 0 || atomic_fetch_sub(&countdown, 1) != 1)
        return false;
    errno = ENOMEM;
    return true;
}

#define WRAP(name, failure, parameters, arguments)                                                 \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters                                                                 \
    {                                                                                              \
        return fails_now() ? (failure) : __real_##name arguments;                                  \
    }

WRAP(malloc, NULL, (size_t size), (size))
WRAP(calloc, NULL, (size_t count, size_t size), (count, size))
WRAP(realloc, NULL, (void *data, size_t size), (data, size))
WRAP(aligned_alloc, NULL, (size_t alignment, size_t size), (alignment, size))
WRAP(strdup, NULL, (const char *text), (text))
WRAP(strndup, NULL, (const char *text, size_t size), (text, size))
WRAP(mmap, MAP_FAILED, (void *at, size_t size, int access, int flags, int file, off_t offset),
     (at, size, access, flags, file, offset))

void assert_survives_allocation_failures(tt_status (*attempt)(void *context), void *context)
{
    for (long nth = 1;; nth++) {
        atomic_store(&countdown, nth);
        tt_status status = attempt(context);
        bool failed = atomic_exchange(&countdown, 0) <= 0;
        if (!failed) {
            cr_assert(status == TT_OK, "status %d with no allocation failing", status);
            cr_assert(nth > 1, "the attempt allocated nothing");
            return;
        }
        cr_assert(status == TT_NO_MEMORY || status == TT_OK, "status %d at allocation %ld", status,
                  nth);
    }
}
