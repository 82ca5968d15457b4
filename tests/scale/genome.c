/* Usage: scale-genome CHROMOSOME BASES GENOME READS
 * Writes a synthetic genome, the same every time, and reads from all over it. Each of its records
 * is a diverged copy of the chromosome, with the repeats that make a real genome hard to sort. */
#include <string.h>

#include "tests/scale/common.h"

enum {
    LINE_LENGTH = 80,
    READS = 240,
    READ_LENGTH = 15000,
    LETTERS_AN_ERROR = 500,
    MONOMER = 171, /* of alpha satellite */
    MONOMERS_A_UNIT = 12,
};

/* SplitMix64. */
static uint64_t random_below(uint64_t bound)
{
    static uint64_t state;
    uint64_t mixed = state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return (mixed ^ mixed >> 31) % bound;
}

static char random_base(void)
{
    return "ACGT"[random_below(4)];
}

/* Fills `copy` from `source`, over and over if need be, with one change in `spacing` letters on
 * average. A tenth of the changes are insertions, and a tenth deletions. */
static void diverge(char *copy, size_t length, const char *source, size_t source_length,
                    size_t spacing)
{
    size_t next_change = random_below(2 * spacing);
    for (size_t to = 0, from = 0; to < length; to++) {
        from = from < source_length ? from : 0;
        copy[to] = source[from++];
        if (next_change-- > 0)
            continue;
        next_change = random_below(2 * spacing - 1);
        uint64_t kind = random_below(10);
        for (char old = copy[to]; old != 'N' && kind != 0 && copy[to] == old;)
            copy[to] = random_base();
        from = kind == 0 ? from + 1 : kind == 1 ? from - 1 : from;
    }
}

static void repeat_exactly(char *copy, size_t length, const char *unit)
{
    for (size_t i = 0, period = strlen(unit); i < length; i++)
        copy[i] = unit[i % period];
}

/* Puts the repeats in the second half, each in proportion to the record. */
static void add_repeats(char *record, size_t length, const char *monomer)
{
    char unit[MONOMER * MONOMERS_A_UNIT], *at = record + length / 2;
    diverge(unit, sizeof unit, monomer, MONOMER, 5);
    diverge(at, length / 30, unit, sizeof unit, 200);
    at += length / 30;
    diverge(at, length / 200, "CATTC", 5, 30);
    at += length / 200;
    repeat_exactly(at, length / 2000, "TTAGGG");
    at += length / 2000;
    repeat_exactly(at, length / 5000, "A");
    at += length / 5000;
    repeat_exactly(at, length / 500, "N");
    at += length / 500;
    memcpy(at, record + length / 4, length / 100);
}

static void write_record(FILE *file, size_t number, const char *letters, size_t length)
{
    fprintf(file, ">%zu\n", number);
    for (size_t i = 0; i < length; i += LINE_LENGTH) {
        fwrite(letters + i, 1, length - i < LINE_LENGTH ? length - i : LINE_LENGTH, file);
        putc('\n', file);
    }
}

/* One read in four is from among the repeats. An N becomes a random base, foreign to the genome. */
static void write_read(FILE *file, size_t number, const char *record, size_t length)
{
    char read[READ_LENGTH], reversed[READ_LENGTH];
    size_t start = number % 4 ? random_below(length) : length / 2 + random_below(length / 20 + 1);
    diverge(read, READ_LENGTH, record + start, length - start, LETTERS_AN_ERROR);
    for (size_t i = 0; i < READ_LENGTH; i++)
        if (!strchr("ACGT", read[i]))
            read[i] = random_base();
    other_strand(read, READ_LENGTH, reversed);
    write_record(file, number, random_below(2) ? read : reversed, READ_LENGTH);
}

int main(int argc, char **argv)
{
    if (argc != 5)
        errx(2, "give a chromosome, a number of bases, and the two files to write");
    tt_sequences *source = dna_of(argv[1]);
    size_t source_length = tt_sequences_get(source, 0).length, bases = strtoull(argv[2], NULL, 10);
    FILE *genome = opened(argv[3], "w"), *reads = opened(argv[4], "w");
    char *record = resized(NULL, source_length), monomer[MONOMER];
    for (size_t i = 0; i < MONOMER; i++)
        monomer[i] = random_base();

    for (size_t number = 0, written = 0, read = 0; written < bases; number++) {
        size_t length = bases - written < source_length ? bases - written : source_length;
        size_t percent_changed = 1 + number % 8;
        diverge(record, length, tt_sequences_letters(source, 0), source_length,
                100 / percent_changed);
        add_repeats(record, length, monomer);
        write_record(genome, number + 1, record, length);
        for (written += length; read * bases < READS * written; read++)
            write_read(reads, read + 1, record, length);
    }
    if (ferror(genome) || ferror(reads) || fclose(genome) != 0 || fclose(reads) != 0)
        err(1, "writing");
    free(record);
    tt_sequences_free(source);
    return 0;
}
