#include "api/samples/genomes.h"

#include "api/samples/noise.h"
#include "api/samples/read_names.h"

/* A copy covers this share of its map, as a sample must for its distances to count. Two contigs
 * that overlap may well cover half each. */
static const double MOST_OF_A_MAP = 0.7;

enum {
    /* A clone may carry an insert, or go round twice. A longer record only holds the map, as two
     * contigs may hold one transposon, and is a twin only of another of its own length. */
    LONGEST_CLONE_IN_MAPS = 3,
    SAME_LENGTH_PERCENT = 95,
    GENOMES_IN_OPENING = 4, /* so that a failed one, or its plasmids, hide no twin */
    LEAST_OPENING = 1 << 20,
    LARGEST_OPENING = 64 << 20,
    BYTES_PER_POSITION = 2, /* for the opening's copy, its occurrences and its alignments */
};

static const size_t NO_MAP = SIZE_MAX, WHOLE_REFERENCE = SIZE_MAX - 1;

uint64_t genomes_opening(const tt_reference *reference)
{
    uint64_t positions = GENOMES_IN_OPENING * tt_reference_describe(reference)->length;
    return positions < LEAST_OPENING     ? LEAST_OPENING
           : positions > LARGEST_OPENING ? LARGEST_OPENING
                                         : positions;
}

static uint64_t known_letters(const file_opening *opening, size_t rank)
{
    return opening_record(opening, rank).length -
           tt_sequences_record_breaks(opening->batch, opening->records[rank]);
}

/* Whether the chosen records have most of the opening's letters. */
static bool are_most(const file_opening *opening, const bool *chosen)
{
    uint64_t all = 0, part = 0;
    for (size_t i = 0; i < opening->count; i++) {
        all += known_letters(opening, i);
        part += chosen[i] ? known_letters(opening, i) : 0;
    }
    return 2 * part > all;
}

/* ---- By their lengths ---- */

static uint64_t shortest_map(genome_judge *judge)
{
    const tt_reference *reference = judge->reference;
    const tt_reference_info *info = tt_reference_describe(reference);
    if (judge->shortest_map > 0)
        return judge->shortest_map;
    judge->shortest_map = info->length;
    for (size_t i = 0; i < info->records; i++) {
        uint64_t length = tt_reference_record(reference, i).length;
        if (length > 0 && length < judge->shortest_map)
            judge->shortest_map = length;
    }
    return judge->shortest_map;
}

static bool could_be_twins(const file_opening *opening, size_t one, size_t other,
                           uint64_t map_length)
{
    uint64_t a = opening_record(opening, one).length, b = opening_record(opening, other).length;
    uint64_t shorter = a < b ? a : b, longer = a < b ? b : a;
    return longer <= LONGEST_CLONE_IN_MAPS * map_length ||
           100 * shorter >= SAME_LENGTH_PERCENT * longer;
}

/* Each two are tried on the longest map that the shorter could cover. */
static bool lengths_allow_twins(const file_opening *opening, uint64_t least_map)
{
    bool has_peer[OPENING_RECORDS] = {false};
    for (size_t i = 0; i < opening->count; i++) {
        for (size_t j = 0; j < i; j++) {
            uint64_t a = opening_record(opening, i).length, b = opening_record(opening, j).length;
            uint64_t map_length = (uint64_t)((double)(a < b ? a : b) / MOST_OF_A_MAP);
            if (map_length >= least_map && could_be_twins(opening, i, j, map_length))
                has_peer[i] = has_peer[j] = true;
        }
    }
    return are_most(opening, has_peer);
}

/* ---- By their alignments ---- */

/* Where a record is unknown, it is taken to go on along the map. */
static bool is_copy(const file_opening *opening, size_t rank, uint64_t covered, uint64_t map_length)
{
    uint64_t length = opening_record(opening, rank).length, known = known_letters(opening, rank);
    double spanned = (double)length * (known > 0 ? (double)covered / (double)known : 1);
    return spanned >= MOST_OF_A_MAP * (double)map_length;
}

static uint64_t length_of_map(const tt_reference *reference, size_t map)
{
    return map == WHOLE_REFERENCE ? tt_reference_describe(reference)->length
                                  : tt_reference_record(reference, map).length;
}

/* From the record's alignments, which begin at *next. The map of its longest is tried second. */
static size_t find_map(const tt_reference *reference, const file_opening *opening, size_t rank,
                       const tt_alignments *alignments, size_t *next)
{
    size_t first = *next, record = 0;
    uint64_t covered = 0, longest = 0, in_record = 0;
    for (; *next < tt_alignments_count(alignments); ++*next) {
        tt_alignment placed = tt_alignments_get(alignments, *next);
        if (placed.target != rank)
            break;
        covered += placed.matches + placed.substituted;
        if (placed.matches > longest) {
            longest = placed.matches;
            record = placed.record;
        }
    }
    if (is_copy(opening, rank, covered, length_of_map(reference, WHOLE_REFERENCE)))
        return WHOLE_REFERENCE;
    for (size_t i = first; i < *next; i++) {
        tt_alignment placed = tt_alignments_get(alignments, i);
        in_record += placed.record == record ? placed.matches + placed.substituted : 0;
    }
    return is_copy(opening, rank, in_record, length_of_map(reference, record)) ? record : NO_MAP;
}

static bool judge_alignments(const genome_judge *judge, const file_opening *opening,
                             const tt_alignments *alignments, records_finding *finding,
                             problem *refusal)
{
    const tt_reference *reference = judge->reference;
    size_t maps[OPENING_RECORDS];
    bool is_twin[OPENING_RECORDS] = {false};
    for (size_t i = 0, next = 0; i < opening->count; i++) {
        maps[i] = find_map(reference, opening, i, alignments, &next);
        for (size_t j = 0; maps[i] != NO_MAP && j < i; j++)
            if (maps[j] == maps[i] &&
                could_be_twins(opening, i, j, length_of_map(reference, maps[i])))
                is_twin[i] = is_twin[j] = true;
    }
    if (!are_most(opening, is_twin))
        return true;
    bool may_be_reads = (opening->is_short && opening->count == OPENING_RECORDS) ||
                        read_name_is_of_sequencer(opening_record(opening, 0).id);
    if (!may_be_reads &&
        !alignments_are_noisy(alignments, opening->count, &judge->memory, &may_be_reads, refusal))
        return false;
    *finding = may_be_reads ? RECORDS_MAY_BE_READS : RECORDS_ARE_GENOMES;
    return true;
}

static tt_status copy_opening(const file_opening *opening, tt_sequences **copy, tt_error *error)
{
    tt_status status = tt_sequences_new(TT_ALPHABET_DNA, copy, error);
    for (size_t i = 0; status == TT_OK && i < opening->count; i++)
        status = tt_sequences_add(*copy, NULL, NULL,
                                  tt_sequences_letters(opening->batch, opening->records[i]),
                                  opening_record(opening, i).length, error);
    return status;
}

static bool align_and_judge(const genome_judge *judge, const file_opening *opening,
                            const tt_control *control, records_finding *finding, problem *refusal)
{
    const tt_reference *reference = judge->reference;
    tt_sequences *copy = NULL;
    tt_occurrences *found = NULL;
    tt_alignments *alignments = NULL;
    tt_error error;
    tt_status status = copy_opening(opening, &copy, &error);
    if (status == TT_OK)
        status = tt_scan_union(&reference, 1, copy, control, &found, &error);
    if (status == TT_OK)
        status = tt_align(reference, found, control, &alignments, &error);
    bool judged = succeeded(status, &error, refusal) &&
                  judge_alignments(judge, opening, alignments, finding, refusal);
    tt_alignments_free(alignments);
    tt_occurrences_free(found);
    tt_sequences_free(copy);
    return judged;
}

bool genomes_judge(genome_judge *judge, const file_opening *opening, const tt_control *control,
                   records_finding *finding, problem *refusal)
{
    const tt_reference *reference = judge->reference;
    *finding = RECORDS_ARE_PARTS;
    if (opening->has_format_of_reads || opening->count < 2)
        return true;
    if (tt_reference_describe(reference)->alphabet != TT_ALPHABET_DNA ||
        !tt_reference_has_records(reference)) {
        *finding = RECORDS_UNJUDGED;
        return true;
    }
    if (!lengths_allow_twins(opening, shortest_map(judge)))
        return true;
    uint64_t bytes = 0;
    for (size_t i = 0; i < opening->count; i++)
        bytes += BYTES_PER_POSITION * opening_record(opening, i).length;
    if (!memory_claim(&judge->memory, bytes, refusal))
        return false;
    bool judged = align_and_judge(judge, opening, control, finding, refusal);
    memory_release(&judge->memory, bytes);
    return judged;
}
