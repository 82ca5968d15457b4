/* For a sequence that the given FASTA lacks, htslib looks up the header's M5 tag in REF_CACHE and
 * REF_PATH, or else on a public server, and then opens the file or URL of its UR tag. Both tags are
 * therefore taken out of the header before a record is read, which leaves it nowhere to look.
 *
 * The M5 tags are checked here instead. htslib checks no slice that spans several sequences, and
 * would spell its reads from a wrong reference without a word. */
#include "server/files/cram.h"

#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <nettle/base16.h>
#include <nettle/md5.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "server/files/hash.h"
#include "server/files/htslib.h"

enum { CHUNK_SIZE = 256 << 10, BASES_AT_ONCE = 1 << 20 };

/* An M5 tag; empty if there is none, or once it has been checked. */
typedef char checksum[2 * MD5_DIGEST_SIZE + 1];

typedef struct conversion {
    htslib hts;
    const char *path, *reference;
    problem *refusal;

    hts_file *file;
    hts_header *header;
    int sequences;
    checksum *checksums;
    hts_fasta *fasta; /* NULL without a reference */

    bam_handler *write;
    void *context;
    size_t chunk_size;
    char chunk[CHUNK_SIZE];
} conversion;

bool starts_cram(const char *head, size_t size)
{
    return size > 4 && memcmp(head, "CRAM", 4) == 0 && head[4] >= 1 && head[4] <= 4;
}

static bool refuse_damage(const conversion *cram, const char *fault)
{
    return problem_set(cram->refusal, 400, "invalid_cram",
                       "%s: the CRAM file %s. Get a fresh copy.", cram->path, fault);
}

/* ---- The reference ---- */

static bool remove_tag(conversion *cram, const char *sequence, const char *tag, hts_string *value)
{
    const htslib *hts = &cram->hts;
    int found;
    while ((found = hts->sam_hdr_find_tag_id(cram->header, "SQ", "SN", sequence, tag, value)) == 0)
        if (hts->sam_hdr_remove_tag_id(cram->header, "SQ", "SN", sequence, tag) != 1)
            return false;
    return found == -1;
}

static bool take_tags(conversion *cram)
{
    cram->header = cram->hts.cram_fd_get_header(cram->file->cram);
    cram->sequences = cram->hts.sam_hdr_nref(cram->header);
    if (!(cram->checksums = calloc((size_t)cram->sequences + 1, sizeof(checksum))))
        return problem_no_memory(cram->refusal);
    hts_string value = {0};
    bool taken = true;
    for (int i = 0; taken && i < cram->sequences; i++) {
        const char *name = cram->hts.sam_hdr_tid2name(cram->header, i);
        taken = name && remove_tag(cram, name, "UR", &value);
        value.size = 0;
        taken = taken && remove_tag(cram, name, "M5", &value);
        if (value.size + 1 == sizeof(checksum))
            memcpy(cram->checksums[i], value.text, value.size);
    }
    free(value.text);
    return taken || refuse_damage(cram, "has a damaged header");
}

/* htslib takes no path that starts with "/" or "./" for a URL, unless "##idx##" appends one. */
static bool load_reference(conversion *cram)
{
    if (eaccess(cram->reference, R_OK) != 0)
        return problem_set(cram->refusal, 400, "unreadable_file", "%s: cannot be read: %s.",
                           cram->reference, strerror(errno));
    char *local;
    if (asprintf(&local, "%s%s", *cram->reference == '/' ? "" : "./", cram->reference) < 0)
        return problem_no_memory(cram->refusal);
    bool loaded = !strstr(local, "##idx##") && (cram->fasta = cram->hts.fai_load(local)) &&
                  cram->hts.hts_set_fai_filename(cram->file, local) == 0;
    free(local);
    return loaded ||
           problem_set(cram->refusal, 422, "cram_reference",
                       "%s: --cram-reference takes FASTA, plain or compressed with bgzip, that "
                       "samtools faidx can index. Its .fai must be beside it, unless its folder "
                       "can be written.",
                       cram->reference);
}

static bool has_checksum(const conversion *cram, const char *sequence, const char *expected)
{
    struct md5_ctx md5;
    md5_init(&md5);
    for (int64_t start = 0, size = BASES_AT_ONCE + 1; size > BASES_AT_ONCE;
         start += BASES_AT_ONCE) {
        /* One base more tells whether any follow. */
        char *bases =
            cram->hts.faidx_fetch_seq64(cram->fasta, sequence, start, start + BASES_AT_ONCE, &size);
        if (!bases)
            return false;
        size_t count = size < BASES_AT_ONCE ? (size_t)size : BASES_AT_ONCE;
        for (size_t i = 0; i < count; i++)
            bases[i] = (char)toupper((unsigned char)bases[i]);
        md5_update(&md5, count, (const uint8_t *)bases);
        free(bases);
    }
    uint8_t digest[MD5_DIGEST_SIZE];
    checksum found = "";
    HASH_FINISH(md5_digest, &md5, digest);
    base16_encode_update(found, sizeof digest, digest);
    return strcasecmp(found, expected) == 0;
}

static bool refuse_reference(const conversion *cram, const char *sequence, const char *fault)
{
    return problem_set(cram->refusal, 422, "cram_reference",
                       "%s: the CRAM file was written against a sequence \"%.100s\" that %s %s. "
                       "Give the FASTA that it was written against as --cram-reference.",
                       cram->path, sequence, fault, cram->reference);
}

static bool check_sequence(conversion *cram, int sequence)
{
    if (!cram->fasta || sequence < 0 || sequence >= cram->sequences || !*cram->checksums[sequence])
        return true;
    const char *name = cram->hts.sam_hdr_tid2name(cram->header, sequence);
    if (cram->hts.faidx_has_seq(cram->fasta, name) &&
        !has_checksum(cram, name, cram->checksums[sequence]))
        return refuse_reference(cram, name, "has other bases in");
    *cram->checksums[sequence] = '\0';
    return true;
}

/* htslib does not say why it failed. */
static bool explain_failure(conversion *cram)
{
    if (cram->sequences > 0 && !cram->fasta)
        return problem_set(cram->refusal, 422, "cram_reference",
                           "%s: the CRAM file needs its reference, or else is damaged. Give the "
                           "FASTA that it was written against, which has \"%.100s\", as "
                           "--cram-reference.",
                           cram->path, cram->hts.sam_hdr_tid2name(cram->header, 0));
    for (int i = 0; i < cram->sequences; i++) {
        const char *name = cram->hts.sam_hdr_tid2name(cram->header, i);
        if (!cram->hts.faidx_has_seq(cram->fasta, name))
            return refuse_reference(cram, name, "is not in");
        if (!check_sequence(cram, i))
            return false;
    }
    return refuse_damage(cram, "is damaged");
}

/* ---- Records ---- */

static bool flush(conversion *cram)
{
    size_t size = cram->chunk_size;
    cram->chunk_size = 0;
    return cram->write(cram->context, cram->chunk, size, cram->refusal);
}

static bool put(conversion *cram, const void *bytes, size_t size)
{
    if (size > CHUNK_SIZE - cram->chunk_size && !flush(cram))
        return false;
    if (size > CHUNK_SIZE)
        return cram->write(cram->context, bytes, size, cram->refusal);
    memcpy(cram->chunk + cram->chunk_size, bytes, size);
    cram->chunk_size += size;
    return true;
}

/* Without its place and its CIGAR, of which the reader makes no use. */
static bool put_record(conversion *cram, const hts_record *record)
{
    enum { FIXED_SIZE = 32 };
    uint32_t name_size = (uint32_t)(record->padded_name_size - record->padding);
    uint32_t bases_at = record->padded_name_size + 4 * record->operations;
    uint32_t rest_size = (uint32_t)record->data_size - bases_at;
    uint32_t fixed[] = {htole32(FIXED_SIZE + name_size + rest_size),
                        UINT32_MAX,
                        UINT32_MAX,
                        htole32(name_size),
                        htole32((uint32_t)record->flags << 16),
                        htole32((uint32_t)record->length),
                        UINT32_MAX,
                        UINT32_MAX,
                        0};
    return put(cram, fixed, sizeof fixed) && put(cram, record->data, name_size) &&
           put(cram, record->data + bases_at, rest_size);
}

static bool convert_records(conversion *cram)
{
    enum { END_OF_FILE = -1 };
    static const char empty_header[12] = "BAM\1";
    hts_record *record = cram->hts.bam_init1();
    if (!record)
        return problem_no_memory(cram->refusal);
    bool going = put(cram, empty_header, sizeof empty_header);
    int result = 0;
    while (going && (result = cram->hts.sam_read1(cram->file, cram->header, record)) >= 0)
        going = ((record->flags & HTSLIB_UNMAPPED) || check_sequence(cram, record->reference)) &&
                put_record(cram, record);
    cram->hts.bam_destroy1(record);
    return going && (result == END_OF_FILE ? flush(cram) : explain_failure(cram));
}

/* ---- The file ---- */

static bool open_file(conversion *cram, int file)
{
    const htslib *hts = &cram->hts;
    if (lseek(file, 0, SEEK_SET) != 0)
        return problem_set(cram->refusal, 415, "unsupported_format",
                           "%s: CRAM cannot be read from a pipe. Name the file itself, or pipe "
                           "samtools view -u -T REFERENCE FILE.",
                           cram->path);
    int copy = fcntl(file, F_DUPFD_CLOEXEC, 0);
    hts_stream *stream = copy < 0 ? NULL : hts->hdopen(copy, "r");
    if (!stream) {
        close(copy);
        return problem_no_memory(cram->refusal);
    }
    if (!(cram->file = hts->hts_hopen(stream, cram->path, "r"))) {
        hts->hclose_abruptly(stream);
        return refuse_damage(cram, "is cut short or damaged, or of a version that htslib lacks");
    }
    if (hts->hts_check_EOF(cram->file) <= 0)
        return refuse_damage(cram, "lacks its closing block, so it is cut short");
    hts_option *options = NULL;
    bool set = hts->hts_opt_add(&options, "decode_md=0") == 0 &&
               hts->hts_opt_apply(cram->file, options) == 0;
    hts->hts_opt_free(options);
    return set || problem_no_memory(cram->refusal);
}

bool cram_convert(int file, const char *path, const cram_options *options, bam_handler *write,
                  void *context, problem *refusal)
{
    conversion *cram = calloc(1, sizeof *cram);
    if (!cram)
        return problem_no_memory(refusal);
    cram->path = path;
    cram->reference = options->reference;
    cram->refusal = refusal;
    cram->write = write;
    cram->context = context;
    bool converted = htslib_load(&cram->hts, path, refusal) && open_file(cram, file) &&
                     take_tags(cram) && (!cram->reference || load_reference(cram)) &&
                     convert_records(cram);
    if (cram->fasta)
        cram->hts.fai_destroy(cram->fasta);
    if (cram->file)
        cram->hts.hts_close(cram->file);
    free(cram->checksums);
    free(cram);
    return converted;
}
