#include "api/query/options.h"

#include <string.h>

#include "api/base/text.h"

static void *field_of(const option_spec *spec, parsed_query *parsed)
{
    return (char *)parsed + spec->field;
}

bool refuse_value(const option_spec *spec, const char *value, const char *wanted, problem *refusal)
{
    return problem_set(refusal, 400, "invalid_option", "The option %s takes %s, not \"%.64s\".",
                       spec->name, wanted, value);
}

static bool read_flag(const option_spec *spec, const char *value, bool *flag, problem *refusal)
{
    *flag = *value == '\0' || strcasecmp(value, "true") == 0 || strcmp(value, "1") == 0;
    return *flag || strcasecmp(value, "false") == 0 || strcmp(value, "0") == 0 ||
           refuse_value(spec, value, "true or false", refusal);
}

bool parse_flag(const option_spec *spec, const char *value, parsed_query *parsed, problem *refusal)
{
    return read_flag(spec, value, field_of(spec, parsed), refusal);
}

/* Up to 18 digits, so that no sum of two overflows. */
static bool read_number(const char *value, uint64_t *number)
{
    size_t digits = strspn(value, "0123456789");
    if (digits == 0 || digits > 18 || value[digits] != '\0')
        return false;
    for (*number = 0; *value; value++)
        *number = *number * 10 + (uint64_t)(*value - '0');
    return true;
}

bool parse_number(const option_spec *spec, const char *value, parsed_query *parsed,
                  problem *refusal)
{
    return read_number(value, field_of(spec, parsed)) ||
           refuse_value(spec, value, "a whole number of up to 18 digits", refusal);
}

bool parse_positive(const option_spec *spec, const char *value, parsed_query *parsed,
                    problem *refusal)
{
    uint64_t *number = field_of(spec, parsed);
    return (read_number(value, number) && *number > 0) ||
           refuse_value(spec, value, "a whole number from 1", refusal);
}

bool parse_threshold(const option_spec *spec, const char *value, parsed_query *parsed,
                     problem *refusal)
{
    uint64_t *number = field_of(spec, parsed);
    *number = QUERY_ALL;
    return strcmp(value, "all") == 0 || read_number(value, number) ||
           refuse_value(spec, value, "a whole number or all", refusal);
}

static bool parse_sort(const option_spec *spec, const char *value, parsed_query *parsed,
                       problem *refusal)
{
    static const struct {
        const char *name;
        sort_key key;
    } keys[] = {{"word", SORT_WORD},     {"sequence", SORT_WORD}, {"position", SORT_POSITION},
                {"length", SORT_LENGTH}, {"count", SORT_COUNT},   {"occurrences", SORT_COUNT}};
    parsed->descending = *value == '-';
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        parsed->sort = keys[i].key;
        if (strcmp(value + parsed->descending, keys[i].name) == 0)
            return true;
    }
    return refuse_value(spec, value,
                        "word, sequence, position, length, count or occurrences, after a - for "
                        "the reverse order",
                        refusal);
}

static bool parse_contains(const option_spec *spec, const char *value, parsed_query *parsed,
                           problem *refusal)
{
    size_t size = strlen(value);
    if (size >= sizeof parsed->contains)
        return problem_set(refusal, 400, "invalid_option",
                           "The option %s takes at most %zu bytes. Give a part of the text.",
                           spec->name, sizeof parsed->contains - 1);
    memcpy(parsed->contains, value, size + 1);
    text_repair(parsed->contains);
    return strcmp(parsed->contains, value) == 0 || refuse_value(spec, value, "UTF-8", refusal);
}

static bool parse_alphabet(const option_spec *spec, const char *value, parsed_query *parsed,
                           problem *refusal)
{
    return tt_alphabet_parse(value, &parsed->alphabet) ||
           refuse_value(spec, value, "auto, dna, protein or text", refusal);
}

static bool parse_strands(const option_spec *spec, const char *value, parsed_query *parsed,
                          problem *refusal)
{
    return tt_strands_parse(value, &parsed->strands) ||
           refuse_value(spec, value, "auto, both or forward", refusal);
}

static bool parse_engine(const option_spec *spec, const char *value, parsed_query *parsed,
                         problem *refusal)
{
    return tt_engine_parse(value, &parsed->engine) ||
           refuse_value(spec, value, "auto, dawg or compact", refusal);
}

static bool parse_topology(const option_spec *spec, const char *value, parsed_query *parsed,
                           problem *refusal)
{
    return tt_topology_parse(value, &parsed->topology) ||
           refuse_value(spec, value, "auto, linear or circular", refusal);
}

static bool parse_max_word(const option_spec *spec, const char *value, parsed_query *parsed,
                           problem *refusal)
{
    _Static_assert(TT_LONGEST_MAX_WORD == 10000, "as the refusal says");
    return (read_number(value, &parsed->max_word) && parsed->max_word > 0 &&
            parsed->max_word <= TT_LONGEST_MAX_WORD) ||
           refuse_value(spec, value, "a whole number from 1 to 10000", refusal);
}

static bool parse_input(const option_spec *spec, const char *value, parsed_query *parsed,
                        problem *refusal)
{
    parsed->lines = strcmp(value, "lines") == 0;
    return parsed->lines || strcmp(value, "auto") == 0 ||
           refuse_value(spec, value, "auto or lines", refusal);
}

static bool parse_pairs(const option_spec *spec, const char *value, parsed_query *parsed,
                        problem *refusal)
{
    bool pairs;
    bool valid = read_flag(spec, value, &pairs, refusal);
    parsed->pairs = pairs ? PAIRS_ON : PAIRS_OFF;
    return valid;
}

static bool parse_records(const option_spec *spec, const char *value, parsed_query *parsed,
                          problem *refusal)
{
    static const char *const names[] = {
        [RECORDS_AUTO] = "auto", [RECORDS_TOGETHER] = "together", [RECORDS_APART] = "apart"};
    for (parsed->records = RECORDS_AUTO; parsed->records <= RECORDS_APART; parsed->records++)
        if (strcmp(value, names[parsed->records]) == 0)
            return true;
    return refuse_value(spec, value, "auto, together or apart", refusal);
}

#define FIELD(name) offsetof(parsed_query, name)

const option_spec spell_options[] = {
    {"spell", "true|false", "false leaves out the letters of words and regions", parse_flag,
     FIELD(spell)},
    {0},
};

const option_spec filter_options[] = {
    {"min_length", "N", "keep words of at least N letters", parse_number, FIELD(min_length)},
    {"max_length", "N", "keep words of at most N letters", parse_positive, FIELD(max_length)},
    {"min_count", "N", "keep words that occur at least N times", parse_number, FIELD(min_count)},
    {"min_records", "N|all", "keep words seen in at least N records", parse_threshold,
     FIELD(min_records)},
    {"min_samples", "N|all", "keep words seen in at least N samples", parse_threshold,
     FIELD(min_samples)},
    {"min_sample_count", "N", "count a word only in samples that have it N times", parse_number,
     FIELD(min_sample_count)},
    {"canonical", "true|false", "count a word and its reverse complement as one", parse_flag,
     FIELD(canonical)},
    {"contains", "TEXT", "keep the words, or the regions, that hold this text", parse_contains, 0},
    {0},
};

const option_spec window_options[] = {
    {"record", "N", "answer for the N-th target only, from 1", parse_positive, FIELD(record)},
    {"start", "N", "with record: where the window starts, from 0", parse_number, FIELD(start)},
    {"end", "N", "with record: the position after the window", parse_positive, FIELD(end)},
    {0},
};

const option_spec letters_options[] = {
    {"letters", "true|false", "with record, in JSON: add the target's letters in the window",
     parse_flag, FIELD(letters)},
    {0},
};

const option_spec sort_options[] = {
    {"sort", "[-]KEY", "by word, position, length or count; - reverses", parse_sort, 0},
    {0},
};

const option_spec page_options[] = {
    {"offset", "N", "skip the first N items", parse_number, FIELD(offset)},
    {"limit", "N", "list at most N items; counts stay whole", parse_number, FIELD(limit)},
    {0},
};

const option_spec build_options[] = {
    {"alphabet", "ALPHABET", "auto, dna, protein or text", parse_alphabet, 0},
    {"strands", "STRANDS", "both or forward; by default, both for DNA", parse_strands, 0},
    {"engine", "ENGINE", "auto, dawg or compact", parse_engine, 0},
    {"topology", "TOPOLOGY", "linear or circular; by default, as the reference's files say",
     parse_topology, 0},
    {"max_word", "K", "keep only what words of up to K letters need", parse_max_word, 0},
    {0},
};

#define INPUT_OPTION                                                                               \
    "input", "auto|lines", "lines: a bare input holds one sequence a line", parse_input, 0

const option_spec reference_input_options[] = {{INPUT_OPTION}, {0}};

const option_spec input_options[] = {
    {INPUT_OPTION},
    {"pairs", "true|false", "files of mates, or of lanes, are one sample", parse_pairs, 0},
    {"records", "RULE", "apart: a sample each; together; auto: apart if genomes", parse_records, 0},
    {0},
};
