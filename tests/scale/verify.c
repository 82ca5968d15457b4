/* Usage: scale-verify GENOME READS BED
 * Checks the occurrences in BED against the genome's text, on both strands, with no index. They are
 * exactly the specific words if none holds another, each is absent, and each longest stretch of a
 * read that holds none of them is present. The reads are named by their rank, and have no break. */
#include <string.h>

#include "core/sequence/letters.h"
#include "tests/scale/common.h"

enum { FILTER_BITS = 23 };

/* A word is looked for by its first letters: the most of these that it has. */
static const size_t anchor_lengths[] = {32, 16, 12, 8, 1};

typedef struct claim {
    size_t read, start, end;
    bool present, seen;
} claim;

/* One strand of a claim's word. */
typedef struct pattern {
    uint64_t anchor;
    const char *letters;
    claim *of;
} pattern;

typedef struct trial {
    letters genome, reads;
    const tt_sequences *read_set;
    char *other_strand; /* of all the reads, end to end */
    claim *claims;
    size_t count;
} trial;

static void add_claim(trial *self, size_t read, size_t start, size_t end, bool present)
{
    if (end <= start)
        return;
    if ((self->count & (self->count + 1)) == 0)
        self->claims = resized(self->claims, 2 * (self->count + 1) * sizeof(claim));
    self->claims[self->count++] = (claim){read, start, end, present, false};
}

/* Returns the number of occurrences. */
static size_t read_claims(trial *self, FILE *bed)
{
    size_t rank, start, end, occurrences = 0;
    int fields = fscanf(bed, "%zu %zu %zu", &rank, &start, &end);
    for (size_t read = 0; read < tt_sequences_count(self->read_set); read++) {
        size_t clear_from = 0, last_end = 0, length = tt_sequences_get(self->read_set, read).length;
        for (; fields == 3 && rank == read + 1; occurrences++) {
            if (start < clear_from || end <= last_end || end <= start || end > length)
                errx(1, "read %zu: [%zu, %zu) is out of place", rank, start, end);
            add_claim(self, read, clear_from, end - 1, true);
            add_claim(self, read, start, end, false);
            clear_from = start + 1;
            last_end = end;
            fields = fscanf(bed, "%zu %zu %zu", &rank, &start, &end);
        }
        add_claim(self, read, clear_from, length, true);
    }
    if (fields != EOF)
        errx(1, "line %zu of the answer is not an occurrence in a read", occurrences + 1);
    return occurrences;
}

static uint64_t roll(uint64_t anchor, char letter)
{
    return anchor << 2 | (uint64_t)(letter >> 1 & 3);
}

static uint64_t filter_bit(uint64_t anchor)
{
    return anchor * UINT64_C(0x9E3779B97F4A7C15) >> (64 - FILTER_BITS);
}

static int by_anchor(const void *a, const void *b)
{
    uint64_t left = ((const pattern *)a)->anchor, right = ((const pattern *)b)->anchor;
    return (left > right) - (left < right);
}

/* The patterns of the claims of `least` letters or more, but fewer than `most`, sorted. */
static size_t list_patterns(const trial *self, size_t least, size_t most, pattern *patterns)
{
    size_t count = 0;
    for (claim *word = self->claims; word < self->claims + self->count; word++) {
        if (word->end - word->start < least || word->end - word->start >= most)
            continue;
        size_t origin = sequences_offset(self->read_set, word->read);
        const char *strands[] = {(const char *)self->reads.data + origin + word->start,
                                 self->other_strand + self->reads.size - origin - word->end};
        for (size_t strand = 0; strand < 2; strand++, count++) {
            patterns[count] = (pattern){0, strands[strand], word};
            for (size_t i = 0; i < least; i++)
                patterns[count].anchor = roll(patterns[count].anchor, strands[strand][i]);
        }
    }
    qsort(patterns, count, sizeof *patterns, by_anchor);
    return count;
}

static void try_patterns(const pattern *patterns, size_t count, uint64_t anchor, const char *text)
{
    const pattern wanted = {.anchor = anchor};
    const pattern *next = bsearch(&wanted, patterns, count, sizeof wanted, by_anchor);
    while (next && next > patterns && next[-1].anchor == anchor)
        next--;
    for (; next && next < patterns + count && next->anchor == anchor; next++) {
        claim *word = next->of;
        word->seen = word->seen || strncmp(next->letters, text, word->end - word->start) == 0;
    }
}

static void search_genome(const trial *self, const pattern *patterns, size_t count, size_t length)
{
    static uint64_t filter[(1 << FILTER_BITS) / 64];
    memset(filter, 0, sizeof filter);
    for (size_t i = 0; i < count; i++) {
        uint64_t bit = filter_bit(patterns[i].anchor);
        filter[bit / 64] |= UINT64_C(1) << bit % 64;
    }
    const char *text = self->genome.data;
    uint64_t anchor = 0, kept = UINT64_MAX >> (64 - 2 * length);
    for (uint64_t last = 0; count > 0 && last < self->genome.size; last++) {
        anchor = roll(anchor, text[last]) & kept;
        uint64_t bit = filter_bit(anchor);
        if (filter[bit / 64] >> bit % 64 & 1 && last + 1 >= length && text[last] != 'N')
            try_patterns(patterns, count, anchor, text + last + 1 - length);
    }
}

int main(int argc, char **argv)
{
    if (argc != 4)
        errx(2, "give a genome, its reads, and their occurrences as BED");
    tt_sequences *genome = dna_of(argv[1]), *reads = dna_of(argv[2]);
    trial self = {sequences_letters(genome), sequences_letters(reads), reads, NULL, NULL, 0};
    self.other_strand = resized(NULL, self.reads.size);
    other_strand(self.reads.data, self.reads.size, self.other_strand);
    FILE *bed = opened(argv[3], "r");
    size_t occurrences = read_claims(&self, bed);
    fclose(bed);

    pattern *patterns = resized(NULL, (2 * self.count + 1) * sizeof *patterns);
    for (size_t i = 0, most = SIZE_MAX; most > 1; most = anchor_lengths[i++])
        search_genome(&self, patterns, list_patterns(&self, anchor_lengths[i], most, patterns),
                      anchor_lengths[i]);
    for (const claim *word = self.claims; word < self.claims + self.count; word++)
        if (word->seen != word->present)
            errx(1, "read %zu: [%zu, %zu) is %s the genome, against the answer", word->read + 1,
                 word->start, word->end, word->seen ? "in" : "not in");
    printf("The text confirms all %zu occurrences in %zu reads, and that there is no other.\n",
           occurrences, tt_sequences_count(reads));
    free(patterns);
    free(self.claims);
    free(self.other_strand);
    tt_sequences_free(reads);
    tt_sequences_free(genome);
    return 0;
}
