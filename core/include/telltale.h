/* libtelltale: what is in this sequence that is not in that reference?
 *
 * A word of a target is *specific* when it is absent from the reference while every proper factor
 * of it is present. The algorithms are those of Béal and Crochemore, "Fast detection of specific
 * fragments against a set of sequences".
 *
 * Throughout:
 * - A function that can fail returns a tt_status and, unless `error` is NULL, describes the failure
 *   there. It then hands nothing over. The library never prints and never exits.
 * - The caller owns what a function stores through a `T **`, and releases it with the matching
 *   `_free`, which accepts NULL.
 * - Any number of threads may share an object that they pass as const.
 * - Structs of options mean "the default" where they are zero, and may gain fields at the end:
 *   start from `{0}`. A NULL pointer to options or to a tt_control stands for all the defaults.
 * - Positions count letters and breaks from zero within a record; intervals are half-open. */
#ifndef TELLTALE_H
#define TELLTALE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TT_VERSION "1.0.0"

#define TT_API __attribute__((visibility("default")))
#define TT_MUST_CHECK __attribute__((warn_unused_result))

/* The version of the library that is running, which may be later than TT_VERSION. */
TT_API const char *tt_version(void);

/* ---- Errors and long work ------------------------------------------------------------------- */

typedef enum tt_status {
    TT_OK,
    TT_NO_MEMORY,
    TT_INVALID_ARGUMENT, /* the call breaks a rule of this header */
    TT_MALFORMED,        /* the input is damaged or ambiguous */
    TT_UNSUPPORTED,      /* the input is in a known format that Telltale does not read */
    TT_UNUSABLE,         /* the input is well-formed but cannot be used as asked */
    TT_TOO_LARGE,        /* the input passes a limit */
    TT_CANCELLED,
    TT_IO,
} tt_status;

typedef struct tt_error {
    tt_status status;
    const char *code; /* stable, in snake case, and never freed */
    char detail[768]; /* valid UTF-8: the cause, the place and the remedy */
    uint64_t line;    /* from 1; 0 if unknown */
    char record[128]; /* the record's id; empty if unknown */
} tt_error;

/* Says where the meaning of an input was guessed. */
typedef struct tt_warning {
    const char *code; /* stable, in snake case, and never freed */
    char message[512];
} tt_warning;

/* How a long call may use the machine. */
typedef struct tt_control {
    unsigned threads; /* at most this many, the caller's among them; 0 means 1 */
    /* Called now and then, on the caller's thread only, with the share of the work that is done.
     * It may block. Returning false ends the call with TT_CANCELLED. */
    bool (*progress)(void *context, double done);
    void *context;
} tt_control;

/* ---- Alphabets, strands and engines --------------------------------------------------------- */

typedef enum tt_alphabet {
    TT_ALPHABET_AUTO,
    TT_ALPHABET_DNA,     /* ACGT, with U read as T; N, other IUPAC codes, X and * are breaks */
    TT_ALPHABET_PROTEIN, /* the 20 amino acids, U and O; X, B, Z, J and * are breaks */
    TT_ALPHABET_TEXT,    /* Unicode code points, as they are */
} tt_alphabet;

typedef enum tt_strands {
    TT_STRANDS_DEFAULT, /* both for DNA, else forward */
    TT_STRANDS_FORWARD,
    TT_STRANDS_BOTH, /* the reference also holds its reverse complement; DNA only */
} tt_strands;

typedef enum tt_engine {
    TT_ENGINE_AUTO,
    TT_ENGINE_DAWG,    /* the fastest, for every alphabet */
    TT_ENGINE_COMPACT, /* a tenth of the memory, for DNA */
} tt_engine;

/* The names that users type: "dna", "both", "dawg". The zero value of each is "auto". */
TT_API const char *tt_alphabet_name(tt_alphabet alphabet);
TT_API const char *tt_strands_name(tt_strands strands);
TT_API const char *tt_engine_name(tt_engine engine);

/* The reverse; false if `name` is none of them. */
TT_API TT_MUST_CHECK bool tt_alphabet_parse(const char *name, tt_alphabet *alphabet);
TT_API TT_MUST_CHECK bool tt_strands_parse(const char *name, tt_strands *strands);
TT_API TT_MUST_CHECK bool tt_engine_parse(const char *name, tt_engine *engine);

#include "part_read.h"

#include "part_result.h"

/* ---- References ----------------------------------------------------------------------------- */

/* An index of a set of sequences, frozen once built. */
typedef struct tt_reference tt_reference;

typedef struct tt_build_options {
    tt_strands strands;
    tt_engine engine;
    uint64_t max_memory; /* bytes that the build may take; 0 for what the machine has available */
} tt_build_options;

typedef struct tt_reference_info {
    tt_alphabet alphabet;
    tt_strands strands;
    tt_engine engine;
    uint64_t records;
    uint64_t length; /* positions on the forward strand */
    uint64_t bytes;  /* memory held */
    char digest[TT_DIGEST_SIZE];
} tt_reference_info;

/* What a build would do, with the defaults settled. */
typedef struct tt_build_plan {
    tt_strands strands;
    tt_engine engine;
    uint64_t bytes;      /* about what the reference will hold */
    uint64_t peak_bytes; /* about the most that the build holds at once, `sequences` aside */
} tt_build_plan;

/* Plans a build in constant time. TT_TOO_LARGE, with what it would need, if it cannot fit. */
TT_API TT_MUST_CHECK tt_status tt_reference_plan(const tt_sequences *sequences,
                                                 const tt_build_options *options,
                                                 tt_build_plan *plan, tt_error *error);

/* Plans, then indexes `sequences`, which may be freed afterwards. */
TT_API TT_MUST_CHECK tt_status tt_reference_build(const tt_sequences *sequences,
                                                  const tt_build_options *options,
                                                  const tt_control *control,
                                                  tt_reference **reference, tt_error *error);

TT_API void tt_reference_free(tt_reference *reference);

/* The result lives as long as the reference. */
TT_API const tt_reference_info *tt_reference_describe(const tt_reference *reference);

/* Bytes that this process could still take: the least that the machine and its cgroup allow. */
TT_API uint64_t tt_memory_available(void);

#include "part_store.h"

/* ---- Scanning ------------------------------------------------------------------------------- */

/* Finds every occurrence of a word of `targets` that is specific against `reference`, on the
 * caller's thread. Linear in the targets' length. `targets` must outlive *found. */
TT_API TT_MUST_CHECK tt_status tt_scan(const tt_reference *reference, const tt_sequences *targets,
                                       tt_occurrences **found, tt_error *error);

/* The same against the union of `count` references, at one scan each, under `control`.
 * TT_UNUSABLE if they differ in alphabet or strands. */
TT_API TT_MUST_CHECK tt_status tt_scan_union(const tt_reference *const *references, size_t count,
                                             const tt_sequences *targets, const tt_control *control,
                                             tt_occurrences **found, tt_error *error);

/* Scans one target as it arrives, in real time: each occurrence is reported at its last letter,
 * and no letter costs more link steps than the alphabet has letters. */
typedef struct tt_scanner tt_scanner;

typedef void tt_occurrence_handler(void *context, tt_span occurrence);

/* `reference` must use TT_ENGINE_DAWG, and outlive the scanner. */
TT_API TT_MUST_CHECK tt_status tt_scanner_new(const tt_reference *reference,
                                              tt_occurrence_handler *report, void *context,
                                              tt_scanner **scanner, tt_error *error);

/* Takes the next bytes of the target, in UTF-8, cut anywhere. Allocates nothing. A character that
 * the alphabet refuses is an error; those before it have been scanned, and the rest are not. */
TT_API TT_MUST_CHECK tt_status tt_scanner_feed(tt_scanner *scanner, const char *bytes, size_t size,
                                               tt_error *error);

/* Starts another target, at position 0. */
TT_API void tt_scanner_reset(tt_scanner *scanner);

/* How many links the scanner has followed since it was made. */
TT_API uint64_t tt_scanner_link_steps(const tt_scanner *scanner);

TT_API void tt_scanner_free(tt_scanner *scanner);

/* ---- The paper's automaton ------------------------------------------------------------------ */

/* The directed acyclic word graph of a set, with every state spelled out: slower and several times
 * larger than a tt_reference, and open to inspection. State 0 is the initial one. */
typedef struct tt_dawg tt_dawg;

#define TT_NO_STATE UINT32_MAX

enum { TT_MARK_REFERENCE = 1, TT_MARK_TARGET = 2 };

typedef struct tt_dawg_edge {
    uint32_t letter; /* a code point */
    uint32_t to;
} tt_dawg_edge;

typedef struct tt_dawg_state {
    uint32_t length;           /* of the longest word that reaches the state */
    uint32_t link;             /* the suffix link s; TT_NO_STATE for the initial state */
    uint32_t optimised_link;   /* G: the nearest state along s with more edges, or TT_NO_STATE */
    unsigned marks;            /* which of the two sets hold the state's words */
    uint32_t degree;           /* the number of `edges` */
    const tt_dawg_edge *edges; /* in letter order; owned by the automaton */
} tt_dawg_state;

/* Builds DAWG(R ∪ T) with its marks, or DAWG(R) if `targets` is NULL. `strands` applies to R. */
TT_API TT_MUST_CHECK tt_status tt_dawg_build(const tt_sequences *reference, tt_strands strands,
                                             const tt_sequences *targets, const tt_control *control,
                                             tt_dawg **dawg, tt_error *error);

/* About the most memory that tt_dawg_build and tt_dawg_specific_trie take for this many letters. */
TT_API uint64_t tt_dawg_estimate(uint64_t positions);

/* The longest reference, in positions and records, whose automaton tt_reference_dawg gives. */
#define TT_SMALL_REFERENCE 10000

/* DAWG(R) for a small reference of either engine; TT_TOO_LARGE for any other. */
TT_API TT_MUST_CHECK tt_status tt_reference_dawg(const tt_reference *reference, tt_dawg **dawg,
                                                 tt_error *error);

TT_API void tt_dawg_free(tt_dawg *dawg);
TT_API uint32_t tt_dawg_state_count(const tt_dawg *dawg);
TT_API tt_dawg_state tt_dawg_get(const tt_dawg *dawg, uint32_t state);

/* Algorithm Specific-trie, on an automaton built with targets. Linear in its size. */
TT_API TT_MUST_CHECK tt_status tt_dawg_specific_trie(const tt_dawg *dawg, tt_trie **trie,
                                                     tt_error *error);

/* Algorithm TsTable with optimised links, against all the words of `dawg`. Gives what tt_scan
 * gives; read the result as pairs, or as the table with tt_occurrences_table. */
TT_API TT_MUST_CHECK tt_status tt_dawg_scan(const tt_dawg *dawg, const tt_sequences *targets,
                                            tt_occurrences **found, tt_error *error);

#ifdef __cplusplus
}
#endif

#endif
