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

#define TT_VERSION "1.1.0"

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

/* Where the fault lies; the error's `code` says what it is. */
typedef enum tt_cause {
    TT_CAUSE_UNKNOWN,
    TT_CAUSE_TARGETS,
    TT_CAUSE_REFERENCE, /* its sequences, or its index file */
    TT_CAUSE_OPTIONS,
} tt_cause;

/* What would help, where how to do it depends on the program. Later releases add more. */
typedef enum tt_remedy {
    TT_REMEDY_NONE,
    TT_REMEDY_SEND_CONTENT,   /* a file's name came in place of its content */
    TT_REMEDY_SEND_UNALTERED, /* its bytes may have been changed or lost on their way */
    TT_REMEDY_SEND_AS_FORM,
    TT_REMEDY_READ_LINES, /* tt_read_options.lines */
    TT_REMEDY_USE_AS_REFERENCE,
    TT_REMEDY_REBUILD_INDEX,
    TT_REMEDY_REBUILD_COMPACT,
    TT_REMEDY_USE_COMPACT,
    TT_REMEDY_USE_COMPACT_OR_MORE_MEMORY,
    TT_REMEDY_MORE_MEMORY,
    TT_REMEDY_USE_OTHER_ENGINE,
    TT_REMEDY_USE_ONE_STRAND,
    TT_REMEDY_USE_MAX_WORD,        /* keep only what answers for short words */
    TT_REMEDY_USE_BATCHES,         /* ask for something that need not hold all the targets */
    TT_REMEDY_USE_WHOLE_REFERENCE, /* one that is not from a tt_collection */
} tt_remedy;

typedef struct tt_error {
    tt_status status;
    const char *code; /* stable, in snake case, and never freed */
    char detail[760]; /* valid UTF-8, for people: the fault, the place and what to do */
    tt_cause cause;
    tt_remedy remedy;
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

/* The threads that can compute at once: the CPUs that this process may run on, or fewer if its
 * cgroup's quota pays for fewer. At least 1. */
TT_API unsigned tt_cpus_available(void);

/* A call that the system refuses a thread goes on with those that it has. This counts such refusals
 * in the whole process, and stores the errno value of the latest unless `cause` is NULL. */
TT_API uint64_t tt_threads_refused(int *cause);

/* ---- Alphabets, strands and engines --------------------------------------------------------- */

typedef enum tt_alphabet {
    TT_ALPHABET_AUTO,
    TT_ALPHABET_DNA,     /* ACGT, with U read as T; N, other IUPAC codes, X, * and ? are breaks */
    TT_ALPHABET_PROTEIN, /* the 20 amino acids, U and O; X, B, Z, J, *, ? and a stop's dot are
                            breaks */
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

typedef enum tt_topology {
    TT_TOPOLOGY_AUTO, /* as the files say */
    TT_TOPOLOGY_LINEAR,
    TT_TOPOLOGY_CIRCULAR,
} tt_topology;

/* The names that users type: "dna", "both", "dawg". The zero value of each is "auto". */
TT_API const char *tt_alphabet_name(tt_alphabet alphabet);
TT_API const char *tt_strands_name(tt_strands strands);
TT_API const char *tt_engine_name(tt_engine engine);
TT_API const char *tt_topology_name(tt_topology topology);

/* The reverse; false if `name` is none of them. */
TT_API TT_MUST_CHECK bool tt_alphabet_parse(const char *name, tt_alphabet *alphabet);
TT_API TT_MUST_CHECK bool tt_strands_parse(const char *name, tt_strands *strands);
TT_API TT_MUST_CHECK bool tt_engine_parse(const char *name, tt_engine *engine);
TT_API TT_MUST_CHECK bool tt_topology_parse(const char *name, tt_topology *topology);

/* ---- Sequences ------------------------------------------------------------------------------ */

/* Named records over one alphabet, grouped in samples. */
typedef struct tt_sequences tt_sequences;

typedef struct tt_record {
    const char *id; /* valid UTF-8, owned by the set */
    uint64_t length;
    size_t sample;
} tt_record;

/* An empty set. `alphabet` cannot be TT_ALPHABET_AUTO: a tt_reader guesses. */
TT_API TT_MUST_CHECK tt_status tt_sequences_new(tt_alphabet alphabet, tt_sequences **sequences,
                                                tt_error *error);

/* Appends a record spelled by `size` bytes of UTF-8. A NULL `id` names it by its rank. Records
 * that give the same `sample`, which may be NULL, belong together. A failure changes nothing. */
TT_API TT_MUST_CHECK tt_status tt_sequences_add(tt_sequences *sequences, const char *sample,
                                                const char *id, const char *text, size_t size,
                                                tt_error *error);

TT_API void tt_sequences_free(tt_sequences *sequences);
TT_API tt_alphabet tt_sequences_alphabet(const tt_sequences *sequences);
TT_API size_t tt_sequences_count(const tt_sequences *sequences);
TT_API tt_record tt_sequences_get(const tt_sequences *sequences, size_t record);

/* Positions in all records, those of them that are breaks, and the memory that the set holds. */
TT_API uint64_t tt_sequences_length(const tt_sequences *sequences);
TT_API uint64_t tt_sequences_breaks(const tt_sequences *sequences);
TT_API uint64_t tt_sequences_bytes(const tt_sequences *sequences);

/* The breaks of one record, up to UINT32_MAX, in constant time. */
TT_API uint64_t tt_sequences_record_breaks(const tt_sequences *sequences, size_t record);

TT_API size_t tt_sequences_sample_count(const tt_sequences *sequences);
TT_API const char *tt_sequences_sample_name(const tt_sequences *sequences, size_t sample);

/* Whether a record of the sample, in this batch or an earlier one, came from a file of reads. */
TT_API bool tt_sequences_sample_is_reads(const tt_sequences *sequences, size_t sample);

/* The name, which may be empty, of the file that a tt_reader made this sample of. NULL for a sample
 * that was given its name. */
TT_API const char *tt_sequences_sample_file(const tt_sequences *sequences, size_t sample);

/* Other samples for the records of a set. Each function is called once for each sample or record,
 * in order, and meanwhile the set describes that record as before. */
typedef struct tt_regrouping {
    size_t sample_count;
    /* The name is UTF-8, and is copied at once. If an earlier sample has it, a number is added. */
    const char *(*describe)(void *context, size_t sample, bool *is_reads);
    size_t (*sample_of)(void *context, size_t record);
    void *context;
} tt_regrouping;

/* Linear in the records and the samples. The set's occurrences stay valid. After a failure, it can
 * only be freed. */
TT_API TT_MUST_CHECK tt_status tt_sequences_regroup(tt_sequences *sequences,
                                                    const tt_regrouping *regrouping,
                                                    tt_error *error);

/* The same records, to be regrouped apart, in 24 bytes each. The rest is borrowed: `sequences` must
 * outlive *twin, and no record may be added to either. */
TT_API TT_MUST_CHECK tt_status tt_sequences_twin(const tt_sequences *sequences, tt_sequences **twin,
                                                 tt_error *error);

/* What a read's record in SAM or BAM says of it. All zero for any other record. */
typedef struct tt_sam_fields {
    bool is_known;
    bool is_mapped;
    bool is_reversed; /* the file holds the reverse complement of the letters here */
    uint8_t mate;     /* 1 or 2 if the id is the record's name with "/1" or "/2" added */
    int32_t hp, xf;   /* these tags, or 0 where one is absent or no integer */
} tt_sam_fields;

TT_API tt_sam_fields tt_sequences_sam_fields(const tt_sequences *sequences, size_t record);

/* A record is linear, unless it was read on the reference side from a file that calls it circular.
 * The first overrides that for every record, later ones too; TT_TOPOLOGY_AUTO restores it. Each
 * takes constant time. */
TT_API void tt_sequences_set_topology(tt_sequences *sequences, tt_topology topology);
TT_API bool tt_sequences_is_circular(const tt_sequences *sequences, size_t record);
TT_API size_t tt_sequences_circle_count(const tt_sequences *sequences);

/* What was guessed while the set was read, once for each kind. Owned by the set. */
TT_API const tt_warning *tt_sequences_warnings(const tt_sequences *sequences, size_t *count);

/* A DNA or protein record in upper case, one byte a position, with 64 readable bytes after it.
 * NULL for text. Valid until the set changes. */
TT_API const char *tt_sequences_letters(const tt_sequences *sequences, size_t record);

/* Writes positions [start, end) of a record in UTF-8, unterminated, and returns the size: one byte
 * a position for DNA and protein, at most four for text. */
TT_API size_t tt_sequences_spell(const tt_sequences *sequences, size_t record, uint64_t start,
                                 uint64_t end, char *text);

#define TT_DIGEST_SIZE 33

/* The GA4GH sequence-collection digest of the set. Linear in its length. */
TT_API void tt_sequences_digest(const tt_sequences *sequences, char digest[TT_DIGEST_SIZE]);

/* ---- Reading files -------------------------------------------------------------------------- */

/* Reads FASTA, FASTQ, SAM, BAM, GenBank, EMBL, GFF3 and bare sequences, plain or compressed, in any
 * common encoding. SAM and BAM give the reads that `samtools fastq` would. The result does not
 * depend on where the chunks are cut. After a failure, every call but tt_reader_free repeats it. */
typedef struct tt_reader tt_reader;

/* A reader fills one set or both. It guesses one alphabet for the two. Only the reference keeps
 * circles and genes, and only there may a GFF3 with no sequence stand beside its FASTA. */
typedef enum tt_side { TT_SIDE_TARGETS, TT_SIDE_REFERENCE } tt_side;

typedef struct tt_read_options {
    tt_alphabet alphabet;
    bool lines;         /* a bare file holds one sequence a line */
    uint64_t size_hint; /* the bytes that will be fed, so that room is made once */

    /* Past one of these, TT_TOO_LARGE. 0 means no limit. */
    uint64_t max_bytes; /* after decompression */
    uint64_t max_records;
    uint64_t max_reference_length;

    /* Either callback may be NULL, may block, and may return false to stop with TT_CANCELLED.
     * `claim` is asked, in coarse steps, for leave to take `bytes` more memory; and for 0
     * when a megabyte has been read without that, so that long work can always be stopped.
     * `json` receives, in pieces of UTF-8, each file that turns out to hold JSON; the caller can
     * parse it once the file has ended, and give its records to tt_reader_add. */
    bool (*claim)(void *context, uint64_t bytes);
    bool (*json)(void *context, const char *text, size_t size);
    void *context;
} tt_read_options;

TT_API TT_MUST_CHECK tt_status tt_reader_new(const tt_read_options *options, tt_reader **reader,
                                             tt_error *error);

/* Each file is begun, fed and ended, and is one sample. `name`, which may be NULL, appears in
 * messages, and names the sample without its folders. */
TT_API TT_MUST_CHECK tt_status tt_reader_begin(tt_reader *reader, tt_side side, const char *name,
                                               tt_error *error);
TT_API TT_MUST_CHECK tt_status tt_reader_feed(tt_reader *reader, const void *bytes, size_t size,
                                              tt_error *error);
TT_API TT_MUST_CHECK tt_status tt_reader_end(tt_reader *reader, tt_error *error);

/* As tt_reader_begin, for a file that belongs to the sample of this name, with any others that do.
 * A NULL or empty `sample` makes the file a sample by itself. */
TT_API TT_MUST_CHECK tt_status tt_reader_begin_in_sample(tt_reader *reader, tt_side side,
                                                         const char *name, const char *sample,
                                                         tt_error *error);

/* Between files: adds a record as tt_sequences_add does. With a NULL `sample`, it belongs to the
 * last file. */
TT_API TT_MUST_CHECK tt_status tt_reader_add(tt_reader *reader, tt_side side, const char *sample,
                                             const char *id, const char *text, size_t size,
                                             tt_error *error);

/* Hands over the targets that are complete, or NULL while they hold fewer than `least` positions,
 * counting one for each record's end. Ids count too: a batch is also handed over once they take a
 * megabyte, and four times `least` bytes. Ranks, samples and warnings carry on from batch to batch.
 * What follows in the file may still turn out to be damaged. */
TT_API TT_MUST_CHECK tt_status tt_reader_take(tt_reader *reader, uint64_t least,
                                              tt_sequences **batch, tt_error *error);

/* Before the first file: makes tt_reader_take keep the opening of each file in one batch, so that
 * the file can be judged by it. That is its first `records` records, or as many as it takes to
 * reach `positions`. */
TT_API void tt_reader_keep_openings(tt_reader *reader, size_t records, uint64_t positions);

/* As tt_reader_take for the reference, to feed a tt_collection. Its records then keep their
 * circles, but perhaps not their genes; for that to save memory, call it once before the first
 * file. Between a GFF3 and its FASTA, do not call it: a circle whose record is in another batch is
 * TT_UNUSABLE. */
TT_API TT_MUST_CHECK tt_status tt_reader_take_reference(tt_reader *reader, uint64_t least,
                                                        tt_sequences **batch, tt_error *error);

/* Hands over what is left, and ends the reader's use. Pass NULL for a side that was not read; one
 * that is asked for and never had a record is TT_MALFORMED. Targets that are plainly DNA are
 * TT_UNUSABLE as protein, unless the alphabet was stated and a reference is asked for too. */
TT_API TT_MUST_CHECK tt_status tt_reader_finish(tt_reader *reader, tt_sequences **reference,
                                                tt_sequences **targets, tt_error *error);

TT_API void tt_reader_free(tt_reader *reader);

/* Reads one whole file with a tt_reader. */
TT_API TT_MUST_CHECK tt_status tt_sequences_read(const char *path, tt_alphabet alphabet,
                                                 tt_sequences **sequences, tt_error *error);

/* ---- Occurrences ---------------------------------------------------------------------------- */

/* Where the specific words lie in a set of targets, in two bits a position. */
typedef struct tt_occurrences tt_occurrences;

typedef struct tt_span {
    uint64_t start, end;
} tt_span;

/* A place among one record's occurrences. Its fields are the library's. */
typedef struct tt_cursor {
    uint64_t origin, limit, next_start, next_end;
} tt_cursor;

/* A copy of the same targets' occurrences, to be narrowed apart. The caller owns *copy. */
TT_API TT_MUST_CHECK tt_status tt_occurrences_copy(const tt_occurrences *found,
                                                   tt_occurrences **copy, tt_error *error);

/* The same, as those of the targets' twin, or of the set whose twin they are. */
TT_API TT_MUST_CHECK tt_status tt_occurrences_copy_for(const tt_occurrences *found,
                                                       const tt_sequences *twin,
                                                       tt_occurrences **copy, tt_error *error);

TT_API void tt_occurrences_free(tt_occurrences *found);
TT_API uint64_t tt_occurrences_count(const tt_occurrences *found);

/* A cursor at the first occurrence in `record` that ends after `position`. */
TT_API tt_cursor tt_occurrences_seek(const tt_occurrences *found, size_t record, uint64_t position);

/* Stores the record's next occurrences, in order, and returns how many: 0 once none is left. */
TT_API size_t tt_occurrences_next(const tt_occurrences *found, tt_cursor *cursor, tt_span *spans,
                                  size_t capacity);

/* Stores `count` entries of the paper's table Ts from position `first` on: the position of the last
 * letter of the occurrence that starts there, or -1. They must lie within the record. */
TT_API void tt_occurrences_table(const tt_occurrences *found, size_t record, uint64_t first,
                                 size_t count, int64_t *table);

/* How many of a record's occurrences start before `position`, which may lie past its end. Takes
 * constant time. */
TT_API uint64_t tt_occurrences_rank(const tt_occurrences *found, size_t record, uint64_t position);

/* A run of occurrences, each of which overlaps the next by at least one letter. */
typedef struct tt_region {
    uint64_t start, end, occurrences;
} tt_region;

/* As tt_occurrences_next, for the regions that the record's remaining occurrences form. */
TT_API size_t tt_occurrences_next_regions(const tt_occurrences *found, tt_cursor *cursor,
                                          tt_region *regions, size_t capacity);

/* ---- Filters -------------------------------------------------------------------------------- */

/* Each function here removes occurrences from `found`, in linear time, and so invalidates its
 * cursors. A failure changes nothing. */

typedef struct tt_word_filter {
    uint64_t min_length, max_length; /* 0 for no bound, as in the next three */
    uint64_t min_count, min_records, min_samples;
    bool canonical; /* a word and its reverse complement count as one; see tt_words_new */
} tt_word_filter;

/* Keeps the occurrences of the words that pass. With a count, records or samples above 1, it costs
 * what tt_words_new does. */
TT_API TT_MUST_CHECK tt_status tt_occurrences_filter(tt_occurrences *found,
                                                     const tt_word_filter *filter,
                                                     const tt_control *control, tt_error *error);

/* The same, once each word has been removed from every sample that has it fewer than
 * `min_sample_count` times. The filter, which may be NULL, counts what is left. */
TT_API TT_MUST_CHECK tt_status tt_occurrences_filter_by_sample(tt_occurrences *found,
                                                               const tt_word_filter *filter,
                                                               uint64_t min_sample_count,
                                                               const tt_control *control,
                                                               tt_error *error);

/* What is kept or removed as a whole. */
typedef enum tt_unit { TT_UNIT_OCCURRENCE, TT_UNIT_REGION } tt_unit;

/* Keeps the units that hold `text`, which is UTF-8 and read as the targets were, or with
 * TT_STRANDS_BOTH its reverse complement. */
TT_API TT_MUST_CHECK tt_status tt_occurrences_keep_text(tt_occurrences *found, tt_unit unit,
                                                        const char *text, tt_strands strands,
                                                        tt_error *error);

/* Keeps the units that overlap `window` of `record`. The window may reach past the record. */
TT_API void tt_occurrences_keep_window(tt_occurrences *found, tt_unit unit, size_t record,
                                       tt_span window);

/* ---- Words ---------------------------------------------------------------------------------- */

/* The distinct words among some occurrences, sorted by code point. */
typedef struct tt_words tt_words;

typedef struct tt_word {
    uint64_t length;
    uint64_t count, records, samples; /* its occurrences, and how many of each they lie in */
    size_t record;                    /* the first occurrence */
    uint64_t start;
} tt_word;

/* About the most memory that tt_words_new takes. */
TT_API uint64_t tt_words_estimate(const tt_occurrences *found);

/* With `canonical`, which is for DNA against both strands, a word and its reverse complement are
 * one, spelled as the smaller. Long words are told apart by a random fingerprint of 122 bits, so
 * that their copies are not read. The targets must outlive *words; `found` need not. */
TT_API TT_MUST_CHECK tt_status tt_words_new(const tt_occurrences *found, bool canonical,
                                            const tt_control *control, tt_words **words,
                                            tt_error *error);

TT_API void tt_words_free(tt_words *words);
TT_API size_t tt_words_count(const tt_words *words);

/* Describes the `count` words from number `first` on. Linear in their occurrences. */
TT_API void tt_words_get(const tt_words *words, size_t first, size_t count, tt_word *described);

/* Writes letters [start, end) of a word as tt_sequences_spell does, and returns the size. */
TT_API size_t tt_words_spell(const tt_words *words, size_t word, uint64_t start, uint64_t end,
                             char *text);

/* ---- Words from batches --------------------------------------------------------------------- */

/* Gathers the words of targets that come in batches, as from tt_reader_take, and keeps no batch.
 * Takes about 45 bytes for each distinct word of each sample that is not complete, and as much for
 * each distinct word of all those that are. After a failure, it can only be freed. */
typedef struct tt_tally tt_tally;

TT_API TT_MUST_CHECK tt_status tt_tally_new(tt_alphabet alphabet, bool canonical,
                                            uint64_t min_sample_count, tt_tally **tally,
                                            tt_error *error);

/* Linear in the batch. Batches must number their samples alike, but a sample's records may lie in
 * any of them. Records are numbered on from those of the earlier batches. */
TT_API TT_MUST_CHECK tt_status tt_tally_add(tt_tally *tally, const tt_occurrences *found,
                                            const tt_control *control, tt_error *error);

/* Promises that the first `samples` samples have no more records. This only saves memory. Linear in
 * the words of the samples that were not complete. */
TT_API TT_MUST_CHECK tt_status tt_tally_complete(tt_tally *tally, size_t samples, tt_error *error);

/* Gives what tt_occurrences_filter_by_sample and tt_words_new would for all the targets at once,
 * and ends the tally's use. `filter` may be NULL; its `canonical` is ignored. *words stands alone.
 */
TT_API TT_MUST_CHECK tt_status tt_tally_finish(tt_tally *tally, const tt_word_filter *filter,
                                               const tt_control *control, tt_words **words,
                                               tt_error *error);

/* The memory that it holds; and about the most that it will while it adds `found`, or with NULL
 * while it completes samples or finishes. */
TT_API uint64_t tt_tally_bytes(const tt_tally *tally);
TT_API uint64_t tt_tally_estimate(const tt_tally *tally, const tt_occurrences *found);

TT_API void tt_tally_free(tt_tally *tally);

/* ---- Tries ---------------------------------------------------------------------------------- */

/* Nodes are numbered breadth-first in letter order from the root, 0. Leaves other than the root
 * are the final nodes. */
typedef struct tt_trie tt_trie;

typedef struct tt_trie_node {
    uint32_t letter;      /* the code point on the edge that leads here */
    uint32_t first_child; /* the children's numbers are consecutive */
    uint32_t child_count;
    bool final;
} tt_trie_node;

/* How many nodes the trie of the `count` words from number `first` on has. */
TT_API uint64_t tt_words_trie_size(const tt_words *words, size_t first, size_t count);

/* That trie, which takes 8 bytes a node, and as much again at most while it is built. */
TT_API TT_MUST_CHECK tt_status tt_words_trie(const tt_words *words, size_t first, size_t count,
                                             const tt_control *control, tt_trie **trie,
                                             tt_error *error);

TT_API void tt_trie_free(tt_trie *trie);
TT_API uint32_t tt_trie_node_count(const tt_trie *trie);
TT_API uint32_t tt_trie_word_count(const tt_trie *trie);
TT_API tt_trie_node tt_trie_get(const tt_trie *trie, uint32_t node);

/* ---- Genes ---------------------------------------------------------------------------------- */

/* An exon, or what lies on one side of a circle's origin. */
typedef struct tt_gene_piece {
    uint64_t start, end;
    int64_t strand; /* 1, or -1 if it is read from the reverse complement */
} tt_gene_piece;

/* A CDS or an RNA gene, with what its `gene` feature adds; or a `gene` that has neither. What it
 * points to belongs to the object that it came from. */
typedef struct tt_gene {
    /* Valid UTF-8 without control characters, of at most 1,023 bytes; empty if unknown. */
    const char *name, *locus_tag, *product;
    const char *type; /* "CDS", or the file's word, such as "tRNA" or "gene" */
    size_t record;
    tt_span span; /* introns included; across a circle's origin, it ends past the record's length */
    int strand;   /* of the first piece */
    const tt_gene_piece *pieces; /* at least one, from 5' to 3', each within the record */
    size_t piece_count;
    unsigned genetic_code; /* NCBI's number; 0 if it is no CDS, or its code or frame is unknown */
    unsigned phase;        /* letters before the first whole codon: 0, 1 or 2 */
    bool partial_start, partial_end; /* it goes on beyond its 5' or its 3' end */
    bool pseudo;
    bool trans_spliced; /* what lies between its pieces is no part of it */
} tt_gene;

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

/* Whether it was built from files of reads alone. An index file does not keep this. */
TT_API bool tt_reference_is_reads(const tt_reference *reference);

/* Bytes that this process could still take: the least that the machine and its cgroup allow. */
TT_API uint64_t tt_memory_available(void);

/* ---- Collections ---------------------------------------------------------------------------- */

/* Makes a *bounded* reference from more similar genomes, or deeper reads, than would fit whole. It
 * keeps only fragments that have all their words of at most `max_word` letters. Every scan of it
 * finds exactly the whole reference's occurrences of at most that length; a union's bound is its
 * members' least. Its digest, records, length and circles are counted as the whole's, but it has no
 * places and no genes. After a failure, a collection can only be freed. */
typedef struct tt_collection tt_collection;

#define TT_LONGEST_MAX_WORD 10000

/* 0 unless the reference is bounded. */
TT_API uint64_t tt_reference_max_word(const tt_reference *reference);

typedef struct tt_collection_options {
    uint64_t max_word; /* from 1 to TT_LONGEST_MAX_WORD */
    tt_strands strands;
    /* Asked for leave to hold about `bytes` in all from now on, which may be less than before. It
     * may be NULL, may block, and may return false to stop with TT_CANCELLED. */
    bool (*hold)(void *context, uint64_t bytes);
    void *context;
    uint64_t reserved[4];
} tt_collection_options;

TT_API TT_MUST_CHECK tt_status tt_collection_new(tt_alphabet alphabet,
                                                 const tt_collection_options *options,
                                                 tt_collection **collection, tt_error *error);

/* Goes on from a bounded reference, which may be freed afterwards. Its bound and its strands are
 * the defaults, and any others are TT_UNUSABLE. */
TT_API TT_MUST_CHECK tt_status tt_collection_resume(const tt_reference *reference,
                                                    const tt_collection_options *options,
                                                    tt_collection **collection, tt_error *error);

/* Takes the next records, and keeps no batch. Costs about a scan of them, and indexes what is kept
 * a few times over. The result does not depend on where the batches are cut. */
TT_API TT_MUST_CHECK tt_status tt_collection_add(tt_collection *collection,
                                                 const tt_sequences *batch,
                                                 const tt_control *control, tt_error *error);

/* Ends the work on the records so far, and frees all but the fragments. Those belong to the
 * collection, and are what tt_reference_plan needs to plan its build. */
TT_API TT_MUST_CHECK tt_status tt_collection_settle(tt_collection *collection,
                                                    const tt_control *control,
                                                    const tt_sequences **kept, tt_error *error);

/* As tt_reference_build, for a collection that is settled. Its strands are the default. */
TT_API TT_MUST_CHECK tt_status tt_collection_build(const tt_collection *collection,
                                                   const tt_build_options *options,
                                                   const tt_control *control,
                                                   tt_reference **reference, tt_error *error);

/* In both, `kept` counts letters, and lags behind `length` until the collection is settled. */
typedef struct tt_collection_info {
    tt_strands strands;
    uint64_t records, circles, length, kept;
    char digest[TT_DIGEST_SIZE];
} tt_collection_info;

typedef struct tt_collection_share {
    uint64_t length, kept;
} tt_collection_share;

TT_API tt_collection_info tt_collection_describe(const tt_collection *collection);

/* Samples go by their numbers, as the batches of one tt_reader keep them. */
TT_API tt_collection_share tt_collection_sample(const tt_collection *collection, size_t sample);

TT_API void tt_collection_free(tt_collection *collection);

/* ---- Places in a reference ------------------------------------------------------------------ */

/* False for a reference that is bounded, or from an index file of version 1. The functions that
 * take a record's number, below tt_reference_info.records, need it to be true. */
TT_API bool tt_reference_has_records(const tt_reference *reference);

/* A circular record holds every word that can be read round it, however many times. */
TT_API size_t tt_reference_circle_count(const tt_reference *reference);

typedef struct tt_record_info {
    uint64_t offset; /* the positions in all the earlier records */
    uint64_t length;
    bool circular;
} tt_record_info;

TT_API tt_record_info tt_reference_record(const tt_reference *reference, size_t record);

#define TT_NAME_SIZE 4096

/* Writes a record's id, in valid UTF-8, and returns its length. Names are held compressed. */
TT_API size_t tt_reference_record_name(const tt_reference *reference, size_t record,
                                       char name[TT_NAME_SIZE]);

/* The first record with this id. Linear in the records. */
TT_API TT_MUST_CHECK bool tt_reference_find_record(const tt_reference *reference, const char *name,
                                                   size_t *record);

/* As tt_sequences_spell, but every break of DNA is N. In a circle, positions go on past its end. */
TT_API size_t tt_reference_spell(const tt_reference *reference, size_t record, uint64_t start,
                                 uint64_t end, char *text);

/* The genes that its files gave, by record and then by start. */
TT_API size_t tt_reference_gene_count(const tt_reference *reference);
TT_API tt_gene tt_reference_gene(const tt_reference *reference, size_t gene);

/* Stores the first `capacity` genes that overlap `span`, which lies within the record, and returns
 * how many there are. An empty span finds those with a letter on both sides of it. */
TT_API size_t tt_reference_find_genes(const tt_reference *reference, size_t record, tt_span span,
                                      size_t *genes, size_t capacity);

#define TT_FEW_COPIES 30

/* How often a word occurs, on all the reference's strands. A circle may count a word near its
 * origin again towards TT_COPIES_MANY. */
typedef enum tt_copies {
    TT_COPIES_NONE,
    TT_COPIES_ONE,
    TT_COPIES_FEW,  /* up to TT_FEW_COPIES; every engine gives the same one of them */
    TT_COPIES_MANY, /* the engines may give different ones */
} tt_copies;

typedef struct tt_location {
    tt_copies copies;
    size_t record;
    uint64_t start; /* on the forward strand; in a circle, the word may run on past the end */
    bool reverse;   /* its reverse complement lies there */
} tt_location;

/* Finds a copy of `length` upper-case letters, in time linear in that length plus a bounded number
 * of steps. TT_UNUSABLE unless the reference is DNA and has its records. */
TT_API TT_MUST_CHECK tt_status tt_reference_locate(const tt_reference *reference, const char *word,
                                                   size_t length, tt_location *location,
                                                   tt_error *error);

/* ---- Index files ---------------------------------------------------------------------------- */

/* An index file holds one reference, ready to scan. Every later release opens it. */

#define TT_INDEX_MAGIC_SIZE 8

/* Whether a file that starts with these bytes is an index. False if `size` is below
 * TT_INDEX_MAGIC_SIZE. */
TT_API bool tt_index_recognise(const void *bytes, size_t size);

/* Writes `reference` to `path`, atomically: whatever fails, and whenever the process dies, `path`
 * is either as it was or the whole new index. After TT_OK the index also outlasts a power cut.
 * After a failure `path` is as it was, unless the code is "not_synced": the new index is then in
 * place, but a power cut may undo that. TT_IO has the code "disk_full" where that is the cause. */
TT_API TT_MUST_CHECK tt_status tt_index_save(const tt_reference *reference, const char *path,
                                             const tt_control *control, tt_error *error);

/* Reads and checks only the header and the file's size. `info->bytes` is what opening will take. */
TT_API TT_MUST_CHECK tt_status tt_index_describe(const char *path, tt_reference_info *info,
                                                 tt_error *error);

typedef struct tt_open_options {
    uint64_t max_memory; /* bytes that it may take; 0 for what the machine has available */
} tt_open_options;

/* Reads and checks a whole index. The reference does not depend on the file afterwards.
 * TT_MALFORMED if the file is cut, altered or no index; TT_UNSUPPORTED if a later release wrote it
 * in a newer format; TT_TOO_LARGE, before anything is allocated, if it does not fit. */
TT_API TT_MUST_CHECK tt_status tt_index_open(const char *path, const tt_open_options *options,
                                             const tt_control *control, tt_reference **reference,
                                             tt_error *error);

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

/* tt_scan_union that begins while a tt_reader is still reading the targets, so that the time spent
 * waiting for input is not lost. The result does not depend on when, or whether, it was advanced.
 * It serves one reader, on which tt_reader_take must not be called. */
typedef struct tt_early_scan tt_early_scan;

/* The references must outlive the scan; the array need not. */
TT_API TT_MUST_CHECK tt_status tt_early_scan_new(const tt_reference *const *references,
                                                 size_t count, tt_early_scan **scan,
                                                 tt_error *error);

/* The positions that `reader` holds and that can be scanned now. */
TT_API uint64_t tt_early_scan_backlog(const tt_early_scan *scan, const tt_reader *reader);

/* Between calls to the reader: scans at most `most` of them against the first reference. Fewer than
 * 100,000 at a time is wasteful. The scan holds a third of a byte for each position that has been
 * read. After a failure, the call may be repeated. */
TT_API TT_MUST_CHECK tt_status tt_early_scan_advance(tt_early_scan *scan, const tt_reader *reader,
                                                     uint64_t most, const tt_control *control,
                                                     tt_error *error);

/* Scans the rest of `targets`, which that reader has handed over, and gives what tt_scan_union
 * gives. Whatever it returns, the scan is then as new. */
TT_API TT_MUST_CHECK tt_status tt_early_scan_finish(tt_early_scan *scan,
                                                    const tt_sequences *targets,
                                                    const tt_control *control,
                                                    tt_occurrences **found, tt_error *error);

TT_API void tt_early_scan_free(tt_early_scan *scan);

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

/* ---- Alignments ----------------------------------------------------------------------------- */

/* This part and the next are for haploid DNA within a few per cent of one reference that has its
 * records; any other is TT_UNUSABLE. They take the occurrences of a scan against that reference,
 * unfiltered, since the stretches between them are the seeds. The results depend neither on the
 * engine nor on the threads. */

/* An insertion or a deletion of this many letters ends an alignment. */
#define TT_LARGE_CHANGE 50

/* Where the stretches of some targets lie. No letter of a target is in two. */
typedef struct tt_alignments tt_alignments;

typedef struct tt_alignment {
    size_t target;
    tt_span target_span;
    size_t record;
    tt_span span; /* within the record: one across a circle's origin is cut in two there */
    bool reverse; /* it is the stretch's reverse complement that lies there */
    bool unique;  /* no other place is as good */
    /* Letters. Those that are unknown are paired with a break, or are one. */
    uint64_t matches, substituted, inserted, deleted, unknown;
} tt_alignment;

/* Linear in the targets' length. The reference and the targets must outlive *alignments. */
TT_API TT_MUST_CHECK tt_status tt_align(const tt_reference *reference, const tt_occurrences *found,
                                        const tt_control *control, tt_alignments **alignments,
                                        tt_error *error);

TT_API void tt_alignments_free(tt_alignments *alignments);
TT_API uint64_t tt_alignments_bytes(const tt_alignments *alignments);

/* They are in the order of their targets, and of their places in each. */
TT_API size_t tt_alignments_count(const tt_alignments *alignments);
TT_API tt_alignment tt_alignments_get(const tt_alignments *alignments, size_t number);

/* PAF's `s1` and `s2`. A match scores 1, and a substitution -4. The rival is the best other place
 * that was met for most of the same letters, or 0. The search follows only the longest matches, so
 * it may miss a worse place; where the reference has none of them just once, another copy is taken
 * to be as good. The parts of one that is cut at an origin have the scores of the whole. */
TT_API uint64_t tt_alignments_score(const tt_alignments *alignments, size_t number);
TT_API uint64_t tt_alignments_rival_score(const tt_alignments *alignments, size_t number);

/* PAF's `cg` and its short `cs`, along the reference's forward strand. */
typedef enum tt_notation { TT_NOTATION_CIGAR, TT_NOTATION_CS } tt_notation;

/* Writes at most `capacity` bytes, unterminated, and returns the size of the whole. */
TT_API size_t tt_alignments_spell(const tt_alignments *alignments, size_t number,
                                  tt_notation notation, char *text, size_t capacity);

/* ---- Variants ------------------------------------------------------------------------------- */

/* How some samples differ from a reference. It takes their targets in batches, and keeps a depth
 * for each position and a count for each allele, so its memory does not grow with the reads. */
typedef struct tt_calls tt_calls;

typedef enum tt_sample_kind { TT_SAMPLE_AUTO, TT_SAMPLE_ASSEMBLY, TT_SAMPLE_READS } tt_sample_kind;

typedef struct tt_call_options {
    tt_sample_kind kind;
    /* For reads. By default they follow each sample's depth and its errors. */
    uint32_t min_depth;  /* below it, a position is unknown */
    double min_fraction; /* of the reads, that an allele needs in order to pass */
    uint64_t reserved[4];
} tt_call_options;

typedef enum tt_change_kind {
    TT_CHANGE_SUBSTITUTION, /* of one letter */
    TT_CHANGE_INSERTION,
    TT_CHANGE_DELETION,
    TT_CHANGE_INVERSION,
    TT_CHANGE_JUNCTION,
} tt_change_kind;

/* Why a call is in doubt. */
typedef enum tt_doubt {
    TT_DOUBT_NONE,
    TT_DOUBT_MIXED,  /* only a part of the reads has it */
    TT_DOUBT_REPEAT, /* it may belong to another copy, or the sample's copies disagree */
    TT_DOUBT_LOW_DEPTH,
    TT_DOUBT_HOMOPOLYMER, /* a gap in a run of one letter, from reads that often err so */
    TT_DOUBT_COMPLEX,     /* among so many changes that they could be written in other ways */
} tt_doubt;

/* One side of a junction. */
typedef struct tt_breakend {
    size_t record;
    uint64_t position; /* of the letter beside the junction */
    bool after;        /* the junction comes after that letter, and not before it */
} tt_breakend;

/* An insertion or a deletion lies as far left as it can. None goes round the origin of a circle. */
typedef struct tt_change {
    tt_change_kind kind;
    tt_doubt doubt;
    size_t record;
    tt_span span;        /* what is replaced: empty for an insertion, one letter for a junction */
    const char *letters; /* of a substitution or an insertion; unterminated */
    uint64_t length;     /* of `letters` */
    uint32_t depth, support; /* the targets that tell, and those of them that have it */
    /* For a junction, which is listed once, at the first of its sides. */
    bool after, has_mate; /* without a mate, it leads to letters that have no one place */
    tt_breakend mate;
} tt_change;

typedef struct tt_stretch {
    size_t record;
    tt_span span;
} tt_stretch;

/* What its lists hold is in the order of the reference, and belongs to the tt_calls. */
typedef struct tt_sample_calls {
    const char *name;
    tt_sample_kind kind; /* never TT_SAMPLE_AUTO */
    const tt_change *changes;
    size_t change_count;
    /* Where the sample is known to be the reference with its undoubted changes. A large deletion
     * is not among these, nor is a break, nor what a call in doubt replaces. */
    const tt_stretch *called;
    size_t called_count;
    /* Those less the surroundings of gaps, doubts and clusters of changes, where reads go astray.
     */
    const tt_stretch *clear;
    size_t clear_count;
    /* What it lacks, however short. A repeat is not missing while it has any copy of it. */
    const tt_stretch *missing;
    size_t missing_count;

    uint64_t targets, letters, placed_letters;
    uint64_t called_letters, missing_letters; /* of the reference */
    uint64_t covered_letters;                 /* of the reference, that some target lies on */
    uint32_t depth;                           /* the median over those */
    uint32_t min_depth;                       /* as they were settled */
    double min_fraction;
    double error_rate; /* of reads: edits that few of them share, for each placed letter */

    bool identical;  /* nothing differs, is missing, is unknown or is left over */
    bool unrelated;  /* so little of either is placed that no call is made */
    bool joins_ends; /* it runs on from the end of a linear record into its start */
} tt_sample_calls;

/* The reference must outlive *calls. */
TT_API TT_MUST_CHECK tt_status tt_calls_new(const tt_reference *reference,
                                            const tt_call_options *options, tt_calls **calls,
                                            tt_error *error);

/* Piles up a batch, which may be freed afterwards. Samples go by their numbers, as the batches of
 * one tt_reader keep them, and take their names from the latest.
 * After a failure of this or the next two, `calls` can only be freed. */
TT_API TT_MUST_CHECK tt_status tt_calls_add(tt_calls *calls, const tt_occurrences *found,
                                            const tt_control *control, tt_error *error);

/* Calls a sample that will get no more targets, and frees its pile-up, which for reads takes about
 * 8 bytes a position and 32 an allele. Does nothing to a sample that is closed or unknown. */
TT_API TT_MUST_CHECK tt_status tt_calls_close(tt_calls *calls, size_t sample, tt_error *error);

/* Closes every sample that is still open. */
TT_API TT_MUST_CHECK tt_status tt_calls_finish(tt_calls *calls, const tt_control *control,
                                               tt_error *error);

TT_API void tt_calls_free(tt_calls *calls);
TT_API uint64_t tt_calls_bytes(const tt_calls *calls);
TT_API size_t tt_calls_sample_count(const tt_calls *calls);

/* Of a closed sample. The result lives as long as `calls`. */
TT_API const tt_sample_calls *tt_calls_sample(const tt_calls *calls, size_t sample);

/* Writes a closed sample as one line of ASCII, with its line feed and no terminator, and returns
 * its size, which is at most tt_calls_save_size. Every later release restores it. */
TT_API size_t tt_calls_save(const tt_calls *calls, size_t sample, char *line);
TT_API size_t tt_calls_save_size(const tt_calls *calls, size_t sample);

/* Adds the closed sample of such a line, and stores how many followed it where it was saved. The
 * line may be from anywhere, and must be for the same reference, with the same circles. A failure
 * changes nothing. */
TT_API TT_MUST_CHECK tt_status tt_calls_restore(tt_calls *calls, const char *line, size_t size,
                                                uint64_t *following, tt_error *error);

/* ---- What the calls mean -------------------------------------------------------------------- */

/* Here `reference` is the one that the samples were called against. */

/* Whether all of `span` is called, and none of it is deleted. Takes logarithmic time. */
TT_API bool tt_sample_has_letters(const tt_sample_calls *sample, size_t record, tt_span span);

/* As tt_reference_spell within a record, with the sample's undoubted substitutions, a dash for each
 * letter of its undoubted deletions, and N for any other that is not called. */
TT_API size_t tt_sample_spell(const tt_reference *reference, const tt_sample_calls *sample,
                              size_t record, uint64_t start, uint64_t end, char *text);

#define TT_PROTEIN_CHANGE_SIZE 80

typedef struct tt_effect {
    size_t gene;
    const char *term;     /* the Sequence Ontology's, such as "missense_variant"; never freed */
    bool changes_protein; /* the gene is still there, and its protein is another */
    char protein_change[TT_PROTEIN_CHANGE_SIZE]; /* such as "S84L"; empty if there is none */
} tt_effect;

/* Stores the first `capacity` effects of one of the sample's changes, one for each gene that it
 * alters, and returns how many there are. Undoubted changes in one codon are judged together, and
 * a change in doubt alone. Allocates nothing. */
TT_API size_t tt_sample_effects(const tt_reference *reference, const tt_sample_calls *sample,
                                size_t change, tt_effect *effects, size_t capacity);

typedef struct tt_distance {
    uint64_t compared;      /* the positions at which both samples have letters */
    uint64_t substitutions; /* those of them at which the letters differ */
} tt_distance;

/* Fills `matrix`, row by row, for each two samples, all of which are closed. With `core`, a
 * position counts only if every sample has a letter there. A pair takes a step for every 64
 * positions at which any sample has a substitution. */
TT_API TT_MUST_CHECK tt_status tt_calls_distances(const tt_reference *reference,
                                                  const tt_calls *calls, bool core,
                                                  const tt_control *control, tt_distance *matrix,
                                                  tt_error *error);

/* About the most memory that it takes, the matrix aside. */
TT_API uint64_t tt_calls_distances_estimate(const tt_reference *reference, const tt_calls *calls);

/* ---- Markers -------------------------------------------------------------------------------- */

/* A marker is a longest stretch of the first sample in which every `window` letters are absent from
 * the reference and present in the other samples, for DNA on either strand. The search is exact. It
 * takes the targets in batches, and keeps about 31 bytes for each of the first sample's candidates:
 * the absent windows that lie in a stretch long enough to hold a marker. */
typedef struct tt_markers tt_markers;

#define TT_MAX_WINDOW 1000

typedef struct tt_marker_options {
    uint64_t window;      /* 24 for DNA, 8 for protein */
    uint64_t min_span;    /* shorter markers are left out: 100 for DNA, 30 for protein */
    uint64_t min_samples; /* that must have each window, the first among them; all by default */
    /* How often a sample of reads must have a window. If no sample came from a file of reads, this
     * holds for all but the first. */
    uint64_t min_sample_count;
    /* Asked for leave to take `bytes` more memory than it has ever held. May be NULL, may block,
     * and may return false to stop with TT_CANCELLED. */
    bool (*claim)(void *context, uint64_t bytes);
    void *context;
    uint64_t reserved[4];
} tt_marker_options;

typedef struct tt_marker {
    const char *id; /* of its record */
    size_t record;  /* among all the targets */
    tt_span span;
    const char *letters;    /* unterminated */
    uint64_t longest_match; /* the most letters of it in a row that the reference has */
    uint64_t differences;   /* the most specific words in it that do not overlap */
    uint64_t samples;       /* the fewest that have any one of its windows */
} tt_marker;

/* Counts of candidates. */
typedef struct tt_marker_sample {
    uint64_t lacks;
    uint64_t lacks_alone; /* every other sample has them */
} tt_marker_sample;

/* What it points to belongs to the tt_markers. */
typedef struct tt_marker_report {
    uint64_t window, min_span, min_samples; /* as they were settled */
    /* The first sample's windows, by position, that were left after each step. */
    uint64_t windows; /* those without a break */
    uint64_t absent;  /* from the reference */
    uint64_t candidates;
    uint64_t shared;                         /* by enough samples */
    uint64_t longest_absent, longest_shared; /* the letters in the longest stretch of each kind */

    const tt_marker *markers; /* in the first sample's order; neighbours may overlap */
    size_t marker_count;
    const tt_marker_sample *samples;
    size_t sample_count;
} tt_marker_report;

/* `alphabet` and `strands` are the reference's. TT_UNUSABLE for text. */
TT_API TT_MUST_CHECK tt_status tt_markers_new(tt_alphabet alphabet, tt_strands strands,
                                              const tt_marker_options *options,
                                              tt_markers **markers, tt_error *error);

/* As it was settled. A bounded reference needs a max_word of at least this. */
TT_API uint64_t tt_markers_window(const tt_markers *markers);

/* False once the first sample has ended: later batches can do without a scan. */
TT_API bool tt_markers_need_scan(const tt_markers *markers);

/* Takes a batch, which may be freed afterwards, in linear time. `found` has all its specific words
 * of up to `window` letters, or is NULL if no scan is needed. Batches number their samples alike.
 * TT_UNUSABLE unless the first sample is an assembly whose records come before all others. The
 * first `complete` samples have no record in a later batch; any other keeps a small counter for
 * each candidate. After a failure of this or the next, `markers` can only be freed. */
TT_API TT_MUST_CHECK tt_status tt_markers_add(tt_markers *markers, const tt_sequences *targets,
                                              const tt_occurrences *found, size_t complete,
                                              const tt_control *control, tt_error *error);

/* Ends the search, once. *report lives as long as `markers`. */
TT_API TT_MUST_CHECK tt_status tt_markers_finish(tt_markers *markers, const tt_control *control,
                                                 const tt_marker_report **report, tt_error *error);

/* The memory that it holds. */
TT_API uint64_t tt_markers_bytes(const tt_markers *markers);

TT_API void tt_markers_free(tt_markers *markers);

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

/* DAWG(R) for a small reference of either engine; TT_TOO_LARGE for a larger, and TT_UNUSABLE for a
 * bounded one. As in tt_dawg_build, a circular record is read once, as it was written. */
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
