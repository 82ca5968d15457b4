#include "core/read/makeup.h"

#include "core/sequence/alphabet.h"

line_makeup makeup_of(slice line)
{
    line_makeup has = {0};
    for (size_t group = 0; line.size > 0;) {
        uint32_t code_point, stored;
        slice_skip(&line, slice_character(line, &code_point));
        bool refused = alphabet_classify(TT_ALPHABET_DNA, code_point, &stored) == CHARACTER_REFUSED;
        if (code_point >= 0x80 || !is_ascii_letter((uint8_t)code_point)) {
            has.strangers += refused;
            has.digits += is_digit(code_point);
            group = 0;
            continue;
        }
        has.letters++;
        has.bases += base_of_byte[stored] != NOT_A_BASE || stored == 'N';
        has.protein_letters += refused;
        has.lower_case += code_point >= 'a';
        has.groups += ++group == 1;
        has.longest_group = group > has.longest_group ? group : has.longest_group;
    }
    return has;
}

/* In one long run or in tens, as sequences are printed and words are not. */
static bool is_laid_out_as_sequence(const line_makeup *has)
{
    bool in_tens = has->groups > 1 && has->longest_group == GROUP_SIZE &&
                   has->letters == has->groups * GROUP_SIZE;
    return in_tens || has->longest_group >= LONGER_THAN_A_WORD;
}

/* Nearly all bases, or else capitals, as protein is written. */
bool looks_like_sequence(slice line)
{
    line_makeup has = makeup_of(line);
    if (has.strangers > 0)
        return false;
    if (10 * has.bases >= 9 * has.letters)
        return has.letters >= GROUP_SIZE;
    return has.lower_case == 0 && is_laid_out_as_sequence(&has);
}

bool looks_like_title(slice line)
{
    line_makeup has = makeup_of(line);
    bool may_be_primer =
        has.protein_letters + has.strangers == 0 && has.longest_group >= GROUP_SIZE;
    return has.lower_case > 0 && 4 * has.bases < 3 * has.letters && !may_be_primer &&
           !is_laid_out_as_sequence(&has);
}
