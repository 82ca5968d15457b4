#include "core/read/parse/foreign.h"

#include <strings.h>

#define SAVE_AS_TEXT "Save the sequences as plain text, in FASTA form."
#define UNPACK                                                                                     \
    "Unpack it and send the files in it. Each may be compressed with gzip, xz, zstd or bzip2."
#define BCFTOOLS "Make sequences from it with bcftools consensus."
#define TO_FASTA "Convert it to FASTA first."

/* Advice to which a program can add: see remedy_for. */
static const char keep_sequences[] = "Write it as FASTA, or keep only the sequences, one a line.";
static const char use_its_sequences[] =
    "An index can only be a reference, given alone. Use the sequences from which it was made.";
static const char send_as_it_is[] = "Send the file as it is.";
static const char send_as_they_are[] = "Send the files as they are.";

const foreign_format foreign_named_sequences = {"a table of names and sequences", keep_sequences};
const foreign_format foreign_table = {
    "a table, such as a sample sheet or a list of readings",
    "Give the sequence files themselves, or write its sequences as FASTA. Only the text alphabet, "
    "where it is stated, takes a table as it is."};
const foreign_format foreign_titled_json = {
    "JSON with a line above it", "JSON allows no title, comment or code fence: remove them."};
const foreign_format foreign_form = {
    "a multipart form inside other data",
    "Send the form itself as the body. Its files may each be compressed."};
const foreign_format foreign_pir = {"a PIR (NBRF) file, with a title under each header", TO_FASTA};
const foreign_format foreign_colour_space = {"a file of colour-space (SOLiD) reads",
                                             "Convert them to bases first."};
const foreign_format foreign_phylip = {"a PHYLIP alignment", TO_FASTA};
const foreign_format foreign_gfa = {"a GFA graph",
                                    "Write its segments as FASTA first: gfatools gfa2fa FILE"};
const foreign_format foreign_xmfa = {"an XMFA alignment, in blocks", TO_FASTA};

static const foreign_format mega = {"a MEGA alignment", TO_FASTA};
static const foreign_format cram = {
    "a CRAM file", "Convert it first: samtools view -b -T REFERENCE FILE > reads.bam. Only the "
                   "commands scan and index read CRAM, as a plain file, with --cram-reference."};
static const foreign_format tar = {"a tar archive", UNPACK};
static const foreign_format word = {"a Word document", SAVE_AS_TEXT};
static const foreign_format excel = {"an Excel workbook", SAVE_AS_TEXT};
static const foreign_format open_document = {"an OpenDocument file", SAVE_AS_TEXT};

typedef struct signature {
    slice start;
    foreign_format format;
} signature;

#define STARTS(bytes)                                                                              \
    {                                                                                              \
        bytes, sizeof(bytes) - 1                                                                   \
    }

static const signature binary_signatures[] = {
    {STARTS("BCF\2"), {"a BCF file, which lists variants", BCFTOOLS}},
    {STARTS("\x89TTI\r\n\x1A\n"), {"a Telltale index", use_its_sequences}},
    {STARTS("PK\3\4"), {"a zip archive", UNPACK}},
    {STARTS("PK\5\6"), {"a zip archive", UNPACK}},
    {STARTS("7z\xBC\xAF\x27\x1C"), {"a 7-Zip archive", UNPACK}},
    {STARTS("Rar!\x1A\7"), {"a RAR archive", UNPACK}},
    {STARTS("\4\x22\x4D\x18"), {"an LZ4 file", UNPACK}},
    {STARTS("\x1F\x9D"), {"a file made by compress", UNPACK}},
    {STARTS("\xD0\xCF\x11\xE0"), {"a Word or Excel file", SAVE_AS_TEXT}},
    {STARTS("%PDF-"), {"a PDF document", SAVE_AS_TEXT}},
    {STARTS("{\\rtf"), {"a rich text (RTF) document", SAVE_AS_TEXT}},
    {STARTS("ABIF\0"), {"a Sanger trace (AB1)", "Export its base calls as FASTA."}},
    {STARTS("\t\0\0\0\x0ESnapGene"), {"a SnapGene file", "Export it as FASTA or GenBank."}},
    {STARTS("\x43\x27\x41\x1A"), {"a 2bit file", "Convert it first with twoBitToFa."}},
    {STARTS("NCBI.sra"), {"an SRA archive", "Convert it first with fasterq-dump."}},
    {STARTS("\x89HDF"), {"an HDF5 or FAST5 file", "Call its bases first, and send the FASTQ."}},
    {STARTS("\x8BPOD"), {"a POD5 file", "Call its bases first, and send the FASTQ."}},
};

/* In either case. */
static const signature text_signatures[] = {
    {STARTS("##fileformat=VCF"), {"a VCF file, which lists variants", BCFTOOLS}},
    {STARTS("#CHROM\tPOS"), {"a VCF file, which lists variants", BCFTOOLS}},
    {STARTS("telltale-calls-"), {"a file of saved calls", "Only the command gather reads it."}},
    {STARTS("CLUSTAL "), {"a Clustal alignment", TO_FASTA}},
    {STARTS("MUSCLE ("), {"a Clustal alignment", TO_FASTA}},
    {STARTS("#FormatVersion Mauve"), {"an XMFA alignment, in blocks", TO_FASTA}},
    {STARTS("##maf "), {"a MAF alignment", TO_FASTA}},
    {STARTS("!!NA_MULTIPLE_ALIGNMENT"), {"an MSF alignment", TO_FASTA}},
    {STARTS("!!AA_MULTIPLE_ALIGNMENT"), {"an MSF alignment", TO_FASTA}},
    {STARTS("!!NA_SEQUENCE"), {"a GCG file", TO_FASTA}},
    {STARTS("!!AA_SEQUENCE"), {"a GCG file", TO_FASTA}},
    {STARTS("# STOCKHOLM"), {"a Stockholm alignment", TO_FASTA}},
    {STARTS("#NEXUS"), {"a NEXUS file", TO_FASTA}},
    {STARTS("H\tVN:Z:"), {"a GFA graph", TO_FASTA}},
    {STARTS("<!DOCTYPE html"), {"a web page", "Download the sequence file itself, as plain text."}},
    {STARTS("<html"), {"a web page", "Download the sequence file itself, as plain text."}},
    {STARTS("<?xml"), {"an XML document", TO_FASTA}},
    {STARTS("version https://git-lfs"), {"a Git LFS pointer", "Fetch the file with git lfs pull."}},
    {STARTS("{\""), {"JSON", "Here, send FASTA, FASTQ, GenBank or EMBL."}},
    {STARTS("%3E"), {"URL-encoded", send_as_it_is}},
    {STARTS("targets="), {"a URL-encoded form", send_as_they_are}},
    {STARTS("reference="), {"a URL-encoded form", send_as_they_are}},
};

static bool mentions(slice head, const char *name)
{
    return memmem(head.at, head.size, name, strlen(name)) != NULL;
}

/* Office files are zip archives, which the names of their first members give away. */
static const foreign_format *foreign_office(slice head)
{
    static const foreign_format either = {"a Word or Excel file", SAVE_AS_TEXT};
    if (mentions(head, "word/"))
        return &word;
    if (mentions(head, "xl/"))
        return &excel;
    if (mentions(head, "opendocument"))
        return &open_document;
    return mentions(head, "[Content_Types].xml") || mentions(head, "_rels/") ||
                   mentions(head, "docProps/")
               ? &either
               : NULL;
}

const foreign_format *foreign_binary(slice head)
{
    enum { TAR_MAGIC_AT = 257 };
    if (head.size > TAR_MAGIC_AT + 5 && memcmp(head.at + TAR_MAGIC_AT - 1, "\0ustar", 6) == 0)
        return &tar;
    if (slice_starts(head, "CRAM") && head.size > 4 && head.at[4] >= 1 && head.at[4] <= 4)
        return &cram;
    if (slice_starts(head, "PK\3\4") && foreign_office(head))
        return foreign_office(head);
    for (size_t i = 0; i < sizeof binary_signatures / sizeof *binary_signatures; i++) {
        slice start = binary_signatures[i].start;
        if (head.size >= start.size && *head.at == *start.at &&
            memcmp(head.at, start.at, start.size) == 0)
            return &binary_signatures[i].format;
    }
    return NULL;
}

/* A comment may start alike, as "#megahit" does. */
static bool is_mega_header(slice line)
{
    slice first = slice_word(&line);
    return first.size == strlen("#mega") && strncasecmp(first.at, "#mega", first.size) == 0;
}

const foreign_format *foreign_text(slice line)
{
    if (is_mega_header(line))
        return &mega;
    for (size_t i = 0; i < sizeof text_signatures / sizeof *text_signatures; i++) {
        slice start = text_signatures[i].start;
        if (line.size >= start.size && (*line.at | 0x20) == (*start.at | 0x20) &&
            strncasecmp(line.at, start.at, start.size) == 0)
            return &text_signatures[i].format;
    }
    return NULL;
}

static tt_remedy remedy_for(const char *advice)
{
    return advice == keep_sequences      ? TT_REMEDY_READ_LINES
           : advice == use_its_sequences ? TT_REMEDY_USE_AS_REFERENCE
           : advice == send_as_it_is     ? TT_REMEDY_SEND_UNALTERED
           : advice == send_as_they_are  ? TT_REMEDY_SEND_AS_FORM
                                         : TT_REMEDY_NONE;
}

tt_status refuse_foreign(collector *sink, const foreign_format *found)
{
    sink->line = 0;
    return REFUSE_WITH(sink, remedy_for(found->advice), TT_UNSUPPORTED, "unsupported_format",
                       "this is %s. %s", found->name, found->advice);
}
