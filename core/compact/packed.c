#include "core/compact/packed.h"

#include "core/base/error.h"
#include "core/base/work.h"

enum { WORDS_A_TASK = 1 << 14 };

/* Depths are held in 32 bits. */
#define MOST_UNBROKEN_WORDS (UINT64_C(4000000000) / 64)

typedef struct packing {
    const letters *text;
    packed_word *words;
    uint64_t strand_words;
    bool both_strands;
} packing;

static packed_word word_of(const letters *text, uint64_t word)
{
    if (word == 0)
        return ONLY_BREAKS;
    uint64_t first = (word - 1) * 64;
    uint8_t bytes[64] = {0};
    memcpy(bytes, (const uint8_t *)text->data + first, lesser(64, text->size - first));
    return pack_letters(CPU_PORTABLE, bytes);
}

static void pack_words(void *context, size_t task, unsigned worker)
{
    (void)worker;
    const packing *job = context;
    uint64_t end = lesser((task + 1) * WORDS_A_TASK, job->strand_words);
    for (uint64_t word = task * WORDS_A_TASK; word < end; word++) {
        job->words[word] = word_of(job->text, word);
        if (job->both_strands)
            job->words[2 * job->strand_words - 1 - word] = packed_other_strand(job->words[word]);
    }
}

static bool runs_too_long(const packed_word *words, uint64_t count)
{
    uint64_t unbroken = 0;
    for (uint64_t word = 0; word < count && unbroken <= MOST_UNBROKEN_WORDS; word++)
        unbroken = words[word].breaks ? 0 : unbroken + 1;
    return unbroken > MOST_UNBROKEN_WORDS;
}

tt_status packed_build(const letters *text, tt_strands strands, const tt_control *control,
                       block *memory, tt_error *error)
{
    packing job = {text, NULL, packed_strand_words(text->size), strands == TT_STRANDS_BOTH};
    if (!block_allocate(memory, (job.both_strands ? 2 : 1) * job.strand_words * sizeof *job.words))
        return FAIL_NO_MEMORY(error);
    job.words = memory->data;
    if (!work_each(control, job.strand_words / WORDS_A_TASK + 1, pack_words, &job))
        return FAIL_CANCELLED(error);
    if (runs_too_long(job.words, job.strand_words))
        return FAIL(error, TT_TOO_LARGE, "reference_too_large",
                    "A record runs for more than 4 billion bases without a break, which is more "
                    "than the compact engine holds. Split it into overlapping records.");
    return TT_OK;
}
