/* An answer, read a chunk at a time by whatever sends or prints it. Everything that can fail has
 * happened by the time it exists. */
#ifndef API_ANSWER_H
#define API_ANSWER_H

#include <telltale.h>

#define ANSWER_SIZE_UNKNOWN UINT64_MAX

typedef struct answer answer;

struct answer {
    unsigned status; /* HTTP */
    const char *content_type;
    uint64_t size; /* of the whole body, or ANSWER_SIZE_UNKNOWN */
    bool truncated;
    const tt_warning *warnings;
    size_t warning_count;

    /* Writes the next bytes, for any `capacity` above 0, and returns how many: 0 at the end. */
    size_t (*read)(answer *self, char *buffer, size_t capacity);
    void (*free)(answer *self);
};

#endif
