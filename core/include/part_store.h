/* ---- Index files ---------------------------------------------------------------------------- */

/* An index file holds one reference, ready to scan. Every later release opens it. */

#define TT_INDEX_MAGIC_SIZE 8

/* Whether a file that starts with these bytes is an index. False if `size` is below
 * TT_INDEX_MAGIC_SIZE. */
TT_API bool tt_index_recognise(const void *bytes, size_t size);

/* Writes `reference` to `path`, atomically: whatever fails, and whenever the process dies, `path`
 * is either as it was or the whole new index. After TT_OK the index also outlasts a power cut.
 * TT_IO has the code "disk_full" where that is the cause. */
TT_API TT_MUST_CHECK tt_status tt_index_save(const tt_reference *reference, const char *path,
                                             const tt_control *control, tt_error *error);

/* Reads and checks only the header and the file's size. `info->bytes` is what opening will take. */
TT_API TT_MUST_CHECK tt_status tt_index_describe(const char *path, tt_reference_info *info,
                                                 tt_error *error);

typedef struct tt_open_options {
    uint64_t
        max_memory; /* bytes that the reference may take; 0 for what the machine has available */
} tt_open_options;

/* Reads and checks a whole index. The reference does not depend on the file afterwards.
 * TT_MALFORMED if the file is cut, altered or no index; TT_UNSUPPORTED if a later release wrote it
 * in a newer format; TT_TOO_LARGE, before anything is allocated, if it does not fit. */
TT_API TT_MUST_CHECK tt_status tt_index_open(const char *path, const tt_open_options *options,
                                             const tt_control *control, tt_reference **reference,
                                             tt_error *error);
