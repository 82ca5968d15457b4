/* Usage: bench-limit INDEX TARGET, for a DNA index of the dawg engine. Prints the index's bytes,
 * the seconds that an independent random read of a line of it takes, the lines of it that the scan
 * fetches for each base, and the scan's seconds for each base. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "core/dawg/dense.h"
#include "core/reference/reference.h"

enum { ROUNDS = 9, READS = 1 << 22, LINE = 64 };

static void or_exit(tt_status status, const tt_error *error)
{
    if (status != TT_OK) {
        fprintf(stderr, "%s\n", error->detail);
        exit(1);
    }
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* As many chains as the scan has lanes, prefetched as the scan prefetches them. */
static double seconds_a_line(const block *table)
{
    uint64_t lines = table->size / LINE, states[SCAN_LANES];
    const volatile uint8_t *next[SCAN_LANES];
    for (size_t lane = 0; lane < SCAN_LANES; lane++) {
        states[lane] = lane * 0x9E3779B97F4A7C15U + (uint64_t)(now() * 1e6);
        next[lane] = table->data;
    }
    double start = now();
    for (size_t round = 0; round < READS / SCAN_LANES; round++) {
        for (size_t lane = 0; lane < SCAN_LANES; lane++) {
            states[lane] = (states[lane] + *next[lane]) * 6364136223846793005U + 1;
            next[lane] = (const uint8_t *)table->data + LINE * ((states[lane] >> 32) * lines >> 32);
        }
        for (size_t lane = 0; lane < SCAN_LANES; lane++)
            __builtin_prefetch((const void *)next[lane]);
    }
    return (now() - start) / READS;
}

static double seconds_a_base(const tt_reference *reference, const tt_sequences *targets)
{
    tt_occurrences *found = NULL;
    tt_error error;
    double start = now();
    or_exit(tt_scan(reference, targets, &found, &error), &error);
    double seconds = now() - start;
    tt_occurrences_free(found);
    return seconds / (double)tt_sequences_length(targets);
}

/* Counts a line unless it is the one that was last read from the same array. */
static void touch(const void *address, uintptr_t *last_line, uint64_t *lines)
{
    *lines += (uintptr_t)address / LINE != *last_line;
    *last_line = (uintptr_t)address / LINE;
}

/* Replays the reads of one lane over the whole target. */
static double lines_a_base(const tt_reference *reference, const tt_sequences *targets)
{
    const dense automaton = dense_open(&reference->index);
    const letters text = sequences_letters(targets);
    scan_state where = {0};
    uintptr_t cell_line = 0, text_line = 0;
    uint64_t lines = 0, links = 0, streak = 0;
    for (uint64_t position = 0; position < text.size; position++) {
        uint32_t letter = letter_at(&text, position), state = (uint32_t)where.words[0];
        if (letter != BREAK) {
            const uint32_t *cell = dense_cell(&automaton, state, base_of_byte[letter]);
            bool implicit = state >= automaton.explicit_count;
            const uint8_t *next =
                automaton.text + (implicit ? state - automaton.explicit_count : 0);
            if (streak >= RUN_STREAK)
                touch(next, &text_line, &lines);
            streak = implicit && *next == letter ? streak + 1 : 0;
            if (streak <= RUN_STREAK)
                touch(cell, &cell_line, &lines);
            if (implicit && streak == 0)
                touch(dense_cell(&automaton, *cell >> automaton.tag_bits, 0), &cell_line, &lines);
        }
        reference->engine->step(&reference->index, &where, letter, &links);
    }
    return (double)lines / (double)tt_sequences_length(targets);
}

static int ascending(const void *one, const void *other)
{
    double difference = *(const double *)one - *(const double *)other;
    return (difference > 0) - (difference < 0);
}

static double median(double *times)
{
    qsort(times, ROUNDS, sizeof *times, ascending);
    return times[ROUNDS / 2];
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    tt_reference *reference = NULL;
    tt_error error;
    or_exit(tt_index_open(argv[1], NULL, NULL, &reference, &error), &error);
    tt_sequences *targets = NULL;
    or_exit(tt_sequences_read(argv[2], TT_ALPHABET_DNA, &targets, &error), &error);
    double line[ROUNDS], base[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        line[round] = seconds_a_line(&reference->index.blocks[DENSE_CELLS]);
        base[round] = seconds_a_base(reference, targets);
    }
    printf("%zu %g %g %g\n", (size_t)reference->info.bytes, median(line),
           lines_a_base(reference, targets), median(base));
    tt_sequences_free(targets);
    tt_reference_free(reference);
    return 0;
}
