/* Time that never steps back, in microseconds. */
#ifndef SERVER_WORK_CLOCK_H
#define SERVER_WORK_CLOCK_H

#include <stdint.h>
#include <time.h>

#define MILLISECOND ((uint64_t)1000)
#define SECOND ((uint64_t)1000000)

static inline uint64_t clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec / 1000;
}

static inline struct timespec clock_timespec(uint64_t time)
{
    return (struct timespec){(time_t)(time / SECOND), (long)(time % SECOND * 1000)};
}

static inline double clock_seconds(uint64_t time)
{
    return (double)time / (double)SECOND;
}

#endif
