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

TT_API size_t tt_sequences_sample_count(const tt_sequences *sequences);
TT_API const char *tt_sequences_sample_name(const tt_sequences *sequences, size_t sample);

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

/* Reads FASTA, FASTQ, GenBank, EMBL and bare sequences, plain or compressed, in any common
 * encoding. The result does not depend on where the chunks are cut. After a failure, every call
 * but tt_reader_free repeats it. */
typedef struct tt_reader tt_reader;

/* A reader fills one set or both. It guesses one alphabet for the two. */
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

/* Between files: adds a record as tt_sequences_add does. With a NULL `sample`, it belongs to the
 * last file. */
TT_API TT_MUST_CHECK tt_status tt_reader_add(tt_reader *reader, tt_side side, const char *sample,
                                             const char *id, const char *text, size_t size,
                                             tt_error *error);

/* Hands over the targets that are complete, or NULL while they hold fewer than `least` positions,
 * counting one for each record's end. Ranks, samples and warnings carry on from batch to batch.
 * What follows in the file may still turn out to be damaged. */
TT_API TT_MUST_CHECK tt_status tt_reader_take(tt_reader *reader, uint64_t least,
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
