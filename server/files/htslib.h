/* The part of htslib that reads CRAM. It is loaded only when one is met, so that the program starts
 * as fast, and builds and runs, without it. These declarations hold for every libhts.so.3, which is
 * htslib 1.10 or later. `make check-htslib` compares them with its headers. */
#ifndef SERVER_FILES_HTSLIB_H
#define SERVER_FILES_HTSLIB_H

#include "api/base/problem.h"

enum { HTSLIB_LOG_OFF = 0, HTSLIB_UNMAPPED = 0x4 };

typedef struct hts_stream hts_stream; /* hFILE */
typedef struct hts_cram hts_cram;     /* cram_fd */
typedef struct hts_header hts_header; /* sam_hdr_t */
typedef struct hts_fasta hts_fasta;   /* faidx_t */
typedef struct hts_option hts_option; /* hts_opt */

/* kstring_t */
typedef struct hts_string {
    size_t size, capacity;
    char *text;
} hts_string;

/* The start of htsFile. */
typedef struct hts_file {
    uint32_t flags;
    int64_t line_number;
    hts_string line;
    char *name, *other_name;
    hts_cram *cram;
} hts_file;

/* The start of bam1_t. `data` is laid out as in BAM, from the name on, but the name is padded. */
typedef struct hts_record {
    int64_t position;
    int32_t reference;
    uint16_t bin;
    uint8_t quality, padding;
    uint16_t flags, padded_name_size;
    uint32_t operations;
    int32_t length, mate_reference;
    int64_t mate_position, insert_size;
    uint64_t id;
    uint8_t *data;
    int data_size;
} hts_record;

/* clang-format off */
#define HTSLIB_FUNCTIONS(F) \
    F(void, hts_set_log_level, unsigned) \
    F(hts_stream *, hdopen, int, const char *) \
    F(void, hclose_abruptly, hts_stream *) \
    F(hts_file *, hts_hopen, hts_stream *, const char *, const char *) \
    F(int, hts_close, hts_file *) \
    F(int, hts_check_EOF, hts_file *) \
    F(int, hts_set_fai_filename, hts_file *, const char *) \
    F(int, hts_opt_add, hts_option **, const char *) \
    F(int, hts_opt_apply, hts_file *, hts_option *) \
    F(void, hts_opt_free, hts_option *) \
    F(hts_header *, cram_fd_get_header, hts_cram *) \
    F(int, sam_hdr_nref, const hts_header *) \
    F(const char *, sam_hdr_tid2name, const hts_header *, int) \
    F(int, sam_hdr_find_tag_id, hts_header *, const char *, const char *, const char *, const char *, hts_string *) \
    F(int, sam_hdr_remove_tag_id, hts_header *, const char *, const char *, const char *, const char *) \
    F(hts_record *, bam_init1, void) \
    F(void, bam_destroy1, hts_record *) \
    F(int, sam_read1, hts_file *, hts_header *, hts_record *) \
    F(hts_fasta *, fai_load, const char *) \
    F(void, fai_destroy, hts_fasta *) \
    F(int, faidx_has_seq, const hts_fasta *, const char *) \
    F(char *, faidx_fetch_seq64, const hts_fasta *, const char *, int64_t, int64_t, int64_t *)
/* clang-format on */

#define HTSLIB_MEMBER(result, name, ...) result (*(name))(__VA_ARGS__);

typedef struct htslib {
    HTSLIB_FUNCTIONS(HTSLIB_MEMBER)
} htslib;

/* The library stays loaded, and prints nothing. A refusal names `path` and the package. */
TT_MUST_CHECK bool htslib_load(htslib *library, const char *path, problem *refusal);

#endif
