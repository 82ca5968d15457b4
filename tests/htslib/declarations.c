/* Compiles only if server/files/htslib.h agrees with htslib's own headers. */
#include <htslib/cram.h>
#include <htslib/faidx.h>
#include <htslib/hfile.h>
#include <htslib/sam.h>
#include <stddef.h>

#include "server/files/htslib.h"

#define SAME_TYPE(a, b) __builtin_types_compatible_p(__typeof__(a), __typeof__(b))
#define MEMBER(type, name) (((type *)0)->name)
#define SIZE(type, name) sizeof(__typeof__(MEMBER(type, name)))

/* ---- Constants ---- */

_Static_assert((int)HTSLIB_LOG_OFF == (int)HTS_LOG_OFF, "HTSLIB_LOG_OFF differs");
_Static_assert(HTSLIB_UNMAPPED == BAM_FUNMAP, "HTSLIB_UNMAPPED differs");

/* ---- Layouts ---- */

#define SAME_PLACE(ours, theirs, our, their)                                                       \
    _Static_assert(offsetof(ours, our) == offsetof(theirs, their) &&                               \
                       SIZE(ours, our) == SIZE(theirs, their),                                     \
                   #ours "." #our " does not lie at " #theirs "." #their);

#define SAME_FIELD(ours, theirs, our, their)                                                       \
    SAME_PLACE(ours, theirs, our, their)                                                           \
    _Static_assert(SAME_TYPE(MEMBER(ours, our), MEMBER(theirs, their)),                            \
                   #ours "." #our " has not the type of " #theirs "." #their);

/* htslib fills the caller's string, so it must be whole. */
_Static_assert(sizeof(hts_string) == sizeof(kstring_t), "hts_string has another size");
SAME_FIELD(hts_string, kstring_t, size, l)
SAME_FIELD(hts_string, kstring_t, capacity, m)
SAME_FIELD(hts_string, kstring_t, text, s)

/* `flags` stands for bit-fields, which have no offset to compare. */
SAME_FIELD(hts_file, htsFile, line_number, lineno)
SAME_PLACE(hts_file, htsFile, line, line)
SAME_FIELD(hts_file, htsFile, name, fn)
SAME_FIELD(hts_file, htsFile, other_name, fn_aux)
SAME_PLACE(hts_file, htsFile, cram, fp.cram)

SAME_FIELD(hts_record, bam1_t, position, core.pos)
SAME_FIELD(hts_record, bam1_t, reference, core.tid)
SAME_FIELD(hts_record, bam1_t, bin, core.bin)
SAME_FIELD(hts_record, bam1_t, quality, core.qual)
SAME_FIELD(hts_record, bam1_t, padding, core.l_extranul)
SAME_FIELD(hts_record, bam1_t, flags, core.flag)
SAME_FIELD(hts_record, bam1_t, padded_name_size, core.l_qname)
SAME_FIELD(hts_record, bam1_t, operations, core.n_cigar)
SAME_FIELD(hts_record, bam1_t, length, core.l_qseq)
SAME_FIELD(hts_record, bam1_t, mate_reference, core.mtid)
SAME_FIELD(hts_record, bam1_t, mate_position, core.mpos)
SAME_FIELD(hts_record, bam1_t, insert_size, core.isize)
SAME_FIELD(hts_record, bam1_t, id, id)
SAME_FIELD(hts_record, bam1_t, data, data)
SAME_FIELD(hts_record, bam1_t, data_size, l_data)

/* ---- Signatures, with each of our types read as the one that it stands for ---- */

#define hts_stream hFILE
#define hts_cram cram_fd
#define hts_header sam_hdr_t
#define hts_fasta faidx_t
#define hts_option hts_opt
#define hts_string kstring_t
#define hts_file htsFile
#define hts_record bam1_t

#define SAME_SIGNATURE(result, name, ...)                                                          \
    _Static_assert(SAME_TYPE(name, result(__VA_ARGS__)), #name " has another signature");
HTSLIB_FUNCTIONS(SAME_SIGNATURE)
