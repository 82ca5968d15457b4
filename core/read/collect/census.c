#include "core/read/collect/census.h"

#include "core/sequence/alphabet.h"

#define AMINO_ACIDS "ACDEFGHIKLMNOPQRSTUVWY"

uint64_t census_add(census *counts, slice text, bool loose)
{
    uint64_t ascii_letters = 0, lower = 0, other_symbols = 0;
    while (text.size > 0) {
        uint8_t byte = (uint8_t)*text.at;
        if (is_ascii_letter(byte)) {
            counts->letters[(byte | 0x20) - 'a']++;
            ascii_letters++;
            lower += byte >= 'a';
            slice_skip(&text, 1);
            continue;
        }
        uint32_t code_point, stored;
        slice_skip(&text, slice_character(text, &code_point));
        character_role role = alphabet_classify(TT_ALPHABET_PROTEIN, code_point, &stored);
        counts->stars += code_point == '*';
        counts->others += role == CHARACTER_REFUSED || (code_point == '?' && loose);
        other_symbols += role != CHARACTER_IGNORED;
    }
    if (loose) {
        counts->loose_lower += lower;
        counts->loose_upper += ascii_letters - lower;
    }
    return ascii_letters + other_symbols;
}

static uint64_t count_of(const census *counts, const char *capitals)
{
    uint64_t sum = 0;
    for (; *capitals; capitals++)
        sum += counts->letters[*capitals - 'A'];
    return sum;
}

static int kinds_among(const census *counts, const char *capitals)
{
    int kinds = 0;
    for (; *capitals; capitals++)
        kinds += counts->letters[*capitals - 'A'] > 0;
    return kinds;
}

static int kinds_of_base(const census *counts)
{
    return kinds_among(counts, "ACG") + (count_of(counts, "TU") > 0);
}

uint64_t census_total(const census *counts)
{
    return count_of(counts, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") + counts->stars + counts->others;
}

census census_join(const census *first, const census *second)
{
    census both = *first;
    for (size_t i = 0; i < 26; i++)
        both.letters[i] += second->letters[i];
    both.stars += second->stars;
    both.others += second->others;
    both.loose_upper += second->loose_upper;
    both.loose_lower += second->loose_lower;
    return both;
}

bool census_has_protein_letters(const census *counts)
{
    return count_of(counts, "EFIJLOPQZ") > 0;
}

void tally_add(base_tally *tally, slice record)
{
    if (tally->has_protein_letters)
        return;
    census counts = {0};
    census_add(&counts, record, false);
    tally->positions += record.size;
    tally->bases += count_of(&counts, "ACGTUN");
    tally->masked += count_of(&counts, "X");
    tally->has_long_record |= record.size >= LONGER_THAN_A_PEPTIDE;
    tally->has_protein_letters = census_has_protein_letters(&counts);
}

bool tally_is_dna(const base_tally *tally)
{
    return tally->has_long_record && !tally->has_protein_letters && tally->bases > 0 &&
           10 * tally->bases >= 9 * (tally->positions - tally->masked);
}

/* X masks DNA as N does. With no header, a few letters such as "tax" are still a word. */
static bool is_dna(const census *counts)
{
    uint64_t total = census_total(counts), bases = count_of(counts, "ACGTUN");
    int kinds = kinds_of_base(counts);
    bool has_headers = counts->loose_lower + counts->loose_upper == 0;
    if (!census_has_protein_letters(counts) && (has_headers || kinds >= 3))
        total -= count_of(counts, "X");
    return bases == total || (4 * bases >= 3 * total && kinds >= 3);
}

/* A stop or a masked stretch does not count against what is otherwise protein. */
static bool is_protein(const census *counts)
{
    uint64_t amino_acids = count_of(counts, AMINO_ACIDS);
    uint64_t judged = census_total(counts) - counts->stars;
    if (count_of(counts, "EFILPQ") > 0)
        judged -= count_of(counts, "X");
    bool mostly_upper = counts->loose_lower == 0 || counts->loose_upper > counts->loose_lower;
    return amino_acids > 0 && 10 * amino_acids >= 9 * judged && mostly_upper;
}

tt_alphabet census_judge(const census *counts)
{
    if (census_total(counts) == 0)
        return TT_ALPHABET_TEXT;
    if (is_dna(counts))
        return TT_ALPHABET_DNA;
    return is_protein(counts) ? TT_ALPHABET_PROTEIN : TT_ALPHABET_TEXT;
}

/* B, J, O, U and Z are a tenth of prose, and all but absent from protein. */
static bool has_letters_of_prose(const census *counts)
{
    return 50 * count_of(counts, "BJOUZ") > census_total(counts);
}

tt_alphabet census_plain_alphabet(const census *counts)
{
    enum { LEAST_AMINO_ACIDS = 10 };
    uint64_t total = census_total(counts);
    if (total < LONGER_THAN_A_PEPTIDE || 100 * counts->others > total)
        return TT_ALPHABET_AUTO;
    tt_alphabet judged = census_judge(counts);
    bool is_plain = judged == TT_ALPHABET_DNA
                        ? kinds_of_base(counts) >= 3
                        : judged == TT_ALPHABET_PROTEIN && !has_letters_of_prose(counts) &&
                              kinds_among(counts, AMINO_ACIDS) >= LEAST_AMINO_ACIDS;
    return is_plain ? judged : TT_ALPHABET_AUTO;
}

bool census_is_no_sequence(const census *counts)
{
    if (counts->others > 0)
        return true;
    return census_has_protein_letters(counts) && census_judge(counts) == TT_ALPHABET_TEXT;
}
