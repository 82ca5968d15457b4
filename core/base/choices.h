/* Which alphabets and strands go together. */
#ifndef CORE_BASE_CHOICES_H
#define CORE_BASE_CHOICES_H

#include <telltale.h>

/* Replaces TT_STRANDS_DEFAULT by what it means, and refuses both strands outside DNA. */
TT_MUST_CHECK tt_status settle_strands(tt_alphabet alphabet, tt_strands *strands, tt_error *error);

TT_MUST_CHECK tt_status check_same_alphabet(tt_alphabet reference, tt_alphabet targets,
                                            tt_error *error);

#endif
