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
