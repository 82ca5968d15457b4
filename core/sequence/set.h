/* The inside of a tt_sequences, and the steps by which one grows: open a record, append to it, and
 * close it. Only core/ includes this. */
#ifndef CORE_SEQUENCE_SET_H
#define CORE_SEQUENCE_SET_H

#include "core/base/block.h"
#include "core/base/strings.h"
#include "core/genes/drafts.h"
#include "core/sequence/letters.h"

typedef struct record_entry {
    uint64_t end; /* in `positions`, past the one that ends the record */
    size_t id;    /* in `ids` */
    uint32_t sample, breaks;
} record_entry;

typedef struct sample_entry {
    size_t name; /* in `names` */
    size_t file; /* there too; 0, where the first name lies, if the sample is no file by itself */
    bool is_reads;
} sample_entry;

typedef struct sample_table {
    string_pool names;
    block entries; /* a sample_entry for each */
    block slots;   /* size_t: a hash table of samples plus one, once there are several */
    size_t count;
} sample_table;

/* A dot is a no-call in a read, and otherwise a gap in DNA. In protein it is a stop, unless the
 * record is aligned, which may show only later: it is kept as '.' until set_settle_dots. */
typedef struct dot_state {
    bool are_no_calls;
    bool among_gaps;    /* the file has had a gap of another kind */
    uint64_t unsettled; /* the open record's first dot of protein, counted from 1; or 0 */
} dot_state;

struct tt_sequences {
    tt_alphabet alphabet;
    block positions; /* as letters.h describes them */
    uint64_t size;   /* of `positions`, the open record's included */
    uint64_t breaks;
    uint64_t closed_breaks; /* those before the open record */
    block uracils;          /* a bit a position, as far as the last U, for the digest */
    dot_state dots;

    block records; /* `count` record_entry, then that of the open record */
    size_t count;
    uint64_t earlier_records; /* handed over in other batches; ranks carry on from them */
    string_pool ids;
    sample_table samples;

    block sam_fields; /* of `sam_count` records: as far as the last that has any */
    size_t sam_count;

    tt_topology topology;
    block circles; /* a bit a record, as far as the last that its file calls circular */
    size_t circle_count;
    gene_drafts drafts;       /* until set_settle_genes */
    block genes;              /* from then on */
    bool has_unplaced_circle; /* a GFF3 calls a record circular that is not here */

    tt_warning *warnings;
    size_t warning_count;

    bool is_twin; /* it owns only `records` and `samples` */
};

static inline record_entry *set_entry(const tt_sequences *set, size_t record)
{
    return (record_entry *)set->records.data + record;
}

static inline sample_entry *samples_entry(const sample_table *samples, size_t sample)
{
    return (sample_entry *)samples->entries.data + sample;
}

/* The next two describe the open record. */
static inline const char *set_open_id(const tt_sequences *set)
{
    return (const char *)set->ids.memory.data + set_entry(set, set->count)->id;
}

static inline uint64_t set_open_length(const tt_sequences *set)
{
    return set->size - (set->count ? set_entry(set, set->count - 1)->end : 0);
}

/* The last position of a set of text that has one. */
static inline uint32_t set_last_code_point(const tt_sequences *set)
{
    return ((const uint32_t *)set->positions.data)[set->size - 1];
}

/* Those that return a bool return false for lack of memory. */

/* The index of the sample of this name, or `samples->count` if there is none. */
size_t samples_find(const sample_table *samples, const char *name);
TT_MUST_CHECK bool samples_add(sample_table *samples, const char *name);
/* Adds a number, which is above *last_number and becomes it, to a name that is taken. */
TT_MUST_CHECK bool samples_add_apart(sample_table *samples, const char *name, size_t *last_number);
TT_MUST_CHECK bool samples_note_file(sample_table *samples, size_t sample, const char *file);
TT_MUST_CHECK bool samples_copy(const sample_table *samples, sample_table *empty);
void samples_free(sample_table *samples);

/* `id` is valid UTF-8. If it is empty, the record is named by its rank. */
TT_MUST_CHECK bool set_open_record(tt_sequences *set, size_t sample, const char *id, size_t size);

/* The first makes the open record's dots stops or gaps, and comes before the second. */
TT_MUST_CHECK bool set_settle_dots(tt_sequences *set);
TT_MUST_CHECK bool set_close_record(tt_sequences *set);

/* Once every record is closed: turns the drafts into genes, circles and warnings. */
TT_MUST_CHECK bool set_settle_genes(tt_sequences *set);

bool set_has_warning(const tt_sequences *set, const char *code);

/* Adds a warning, unless the set has one with this code. */
__attribute__((format(printf, 3, 4))) TT_MUST_CHECK bool
set_warn(tt_sequences *set, const char *code, const char *format, ...);

/* Moves the records after the first `kept`, and the open one if `open`, to a new set that has the
 * same samples and warnings. Only the open one may be a circle. */
TT_MUST_CHECK bool set_split(tt_sequences *set, size_t kept, bool open, tt_sequences **rest);

TT_MUST_CHECK bool set_mark_uracil(tt_sequences *set, uint64_t position);

static inline bool set_is_uracil(const tt_sequences *set, uint64_t position)
{
    const uint8_t *bits = set->uracils.data;
    return position / 8 < set->uracils.size && (bits[position / 8] >> position % 8 & 1);
}

typedef struct appended {
    tt_status status; /* TT_UNUSABLE at a refused character, TT_MALFORMED at invalid UTF-8 */
    uint32_t refused;
    size_t bytes;
    uint64_t lines;
    uint64_t symbols; /* characters other than white space, digits and invisible marks */
} appended;

/* Appends whole characters of UTF-8 to the open record. With `by_lines`, DNA and protein stop at a
 * later line that starts with anything but a letter, since it may be no sequence at all. */
appended set_append(tt_sequences *set, const char *text, size_t size, bool by_lines);

/* Why a character cannot come next in the open record, to follow a place and a colon. */
typedef struct explanation {
    char text[320];
} explanation;

explanation set_explain_refusal(const tt_sequences *set, uint32_t code_point);

#endif
