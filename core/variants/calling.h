/* Turning one sample's pile-up into its calls. */
#ifndef CORE_VARIANTS_CALLING_H
#define CORE_VARIANTS_CALLING_H

#include "core/variants/pileup.h"
#include "core/variants/stretches.h"

/* A closed sample. */
typedef struct sample_calls {
    tt_sample_calls summary;
    list changes, letters, called, clear, missing;
    bool only_counts_circles; /* it is from a saved line that did not say which they were */
} sample_calls;

/* Points the summary at the lists, and each change at its letters, which lie end to end. */
void sample_calls_link(sample_calls *sample);
void sample_calls_free(sample_calls *sample);

typedef struct caller {
    pileup *pile; /* sealed */
    const tt_call_options *options;
    const list *bases; /* the stretches of the string that are no breaks */
    tt_sample_calls *summary;
    bool reads;
    /* For reads, by the alleles that few of them have: errors for each letter. */
    double substitution_errors, gap_errors;

    /* Stretches of the string. */
    list covered, missing, called, clear;
    list unclear; /* where the alleles say neither one thing nor another */
    list calls;   /* allele, whose doubt, depth and support are set */
} caller;

/* Those that return a bool return false for lack of memory. The pile-up is of no use afterwards. */
TT_MUST_CHECK bool call_sample(pileup *pile, const tt_call_options *options, const list *bases,
                               sample_calls *result);

/* extents.c */
TT_MUST_CHECK bool list_bases(const tt_reference *reference, list *bases);
TT_MUST_CHECK bool measure_depth(caller *self);
TT_MUST_CHECK bool find_missing(caller *self);
TT_MUST_CHECK bool find_called(caller *self);
TT_MUST_CHECK bool find_clear(caller *self);
TT_MUST_CHECK bool is_known_throughout(caller *self, bool *known);

/* small_calls.c */
void measure_errors(caller *self);
TT_MUST_CHECK bool call_keyed_alleles(caller *self);
TT_MUST_CHECK bool call_spanned(caller *self, allele candidate);
void doubt_crowded_calls(caller *self);
/* A `min_fraction` of a half or less can pass two alleles at one place. Both are then mixed. */
void doubt_rival_calls(caller *self);

/* large_calls.c */
TT_MUST_CHECK bool call_events(caller *self);
TT_MUST_CHECK bool tidy_large_calls(caller *self);

/* For a list of allele: the order of the reference, in which no two that differ tie. */
void sort_alleles(list *alleles, const list *inserted);

static inline stretch stretch_of(tt_span span)
{
    return (stretch){(int64_t)span.start, (int64_t)span.end};
}

static inline const char *letters_of(const caller *self, const allele *candidate)
{
    return candidate->change.length > 0
               ? LIST_ITEMS(&self->pile->letters, char) + candidate->letters_at
               : NULL;
}

static inline uint64_t size_of(const tt_change *change)
{
    return greater(change->length, change->span.end - change->span.start);
}

/* The letters that an allele concerns: all through which a gap could move. */
stretch reach_of(const caller *self, const strand *record, const allele *candidate);

/* Among reads, most alleles are errors that one read has, and matter only at the lowest depths. */
static inline uint32_t fewest_sights(const caller *self)
{
    return self->reads ? (uint32_t)lesser(2, self->summary->min_depth) : 0;
}

/* Nanopore reads, for instance. */
static inline bool errs_in_gaps(const caller *self)
{
    return self->gap_errors > 0.002;
}

#endif
