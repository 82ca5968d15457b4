/* Counting characters, to tell DNA from protein from text. */
#ifndef CORE_READ_COLLECT_CENSUS_H
#define CORE_READ_COLLECT_CENSUS_H

#include <telltale.h>

#include "core/base/slice.h"

/* White space, digits, gaps, dots and invisible marks are not counted, nor '?' under a header. */
typedef struct census {
    uint64_t letters[26];
    uint64_t stars, others;
    uint64_t loose_upper, loose_lower; /* letters with no header to say that they are a sequence */
    uint64_t longest_record;
} census;

/* A sequence of only bases that is at least this long is not taken for a peptide. */
enum { LONGER_THAN_A_PEPTIDE = 30 };

/* Returns how many characters were symbols, as is_symbol has it. */
uint64_t census_add(census *counts, slice text, bool loose);

uint64_t census_total(const census *counts);
census census_join(const census *first, const census *second);
tt_alphabet census_judge(const census *counts);

/* DNA or protein, where the letters are too many and too typical to be text; else AUTO. */
tt_alphabet census_plain_alphabet(const census *counts);

/* Whether there is a character that no sequence has, or else words that are no IUPAC codes. */
bool census_is_no_sequence(const census *counts);

/* Whether there are letters that protein has and DNA, even with IUPAC codes, has not. */
bool census_has_protein_letters(const census *counts);

/* What tells whether a sample that was read as protein is DNA. Starts as zeros. */
typedef struct base_tally {
    uint64_t positions, bases, masked;
    bool has_long_record, has_protein_letters;
} base_tally;

void tally_add(base_tally *tally, slice record);

/* Whether nearly all but X are A, C, G, T, U or N, the rest IUPAC codes, and it is no peptide. */
bool tally_is_dna(const base_tally *tally);

#endif
