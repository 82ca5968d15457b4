/* The table of options, and how each kind of value is read. */
#include <stddef.h>
#include <string.h>

#include "api/query.h"
#include "api/text.h"

static void *field_of(const option_spec *spec, query *parsed)
{
    return (char *)parsed + spec->field;
}

static bool refuse_value(const option_spec *spec, const char *value, const char *wanted,
                         problem *refusal)
{
    return problem_set(refusal, 400, "invalid_option", "The option %s takes %s, not \"%.64s\".",
                       spec->name, wanted, value);
}

static bool parse_flag(const option_spec *spec, const char *value, query *parsed, problem *refusal)
{
    bool *flag = field_of(spec, parsed);
    *flag = *value == '\0' || strcasecmp(value, "true") == 0 || strcmp(value, "1") == 0;
    return *flag || strcasecmp(value, "false") == 0 || strcmp(value, "0") == 0 ||
           refuse_value(spec, value, "true or false", refusal);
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

static bool parse_number(const option_spec *spec, const char *value, query *parsed,
                         problem *refusal)
{
    return read_number(value, field_of(spec, parsed)) ||
           refuse_value(spec, value, "a whole number of up to 18 digits", refusal);
}

static bool parse_positive(const option_spec *spec, const char *value, query *parsed,
                           problem *refusal)
{
    uint64_t *number = field_of(spec, parsed);
    return (read_number(value, number) && *number > 0) ||
           refuse_value(spec, value, "a whole number from 1", refusal);
}

static bool parse_threshold(const option_spec *spec, const char *value, query *parsed,
                            problem *refusal)
{
    uint64_t *number = field_of(spec, parsed);
    *number = QUERY_ALL;
    return strcmp(value, "all") == 0 || read_number(value, number) ||
           refuse_value(spec, value, "a whole number or all", refusal);
}

static bool parse_format(const option_spec *spec, const char *value, query *parsed,
                         problem *refusal)
{
    char valid[64] = "";
    for (answer_format format = FORMAT_JSON; format < FORMAT_COUNT; format++) {
        if (!(format_specs[format].views & VIEW_BIT(parsed->view)))
            continue;
        parsed->format = format;
        if (strcmp(value, format_specs[format].name) == 0)
            return true;
        text_append(valid, sizeof valid, "%s%s", *valid ? ", " : "", format_specs[format].name);
    }
    return problem_set(refusal, 400, "invalid_option",
                       "The %s view has no %s \"%.64s\". Its formats are: %s.",
                       view_name(parsed->view), spec->name, value, valid);
}

static bool parse_sort(const option_spec *spec, const char *value, query *parsed, problem *refusal)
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

static bool parse_contains(const option_spec *spec, const char *value, query *parsed,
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

static bool parse_alphabet(const option_spec *spec, const char *value, query *parsed,
                           problem *refusal)
{
    return tt_alphabet_parse(value, &parsed->alphabet) ||
           refuse_value(spec, value, "auto, dna, protein or text", refusal);
}

static bool parse_strands(const option_spec *spec, const char *value, query *parsed,
                          problem *refusal)
{
    return tt_strands_parse(value, &parsed->strands) ||
           refuse_value(spec, value, "auto, both or forward", refusal);
}

static bool parse_engine(const option_spec *spec, const char *value, query *parsed,
                         problem *refusal)
{
    return tt_engine_parse(value, &parsed->engine) ||
           refuse_value(spec, value, "auto, dawg or compact", refusal);
}

static bool parse_input(const option_spec *spec, const char *value, query *parsed, problem *refusal)
{
    parsed->lines = strcmp(value, "lines") == 0;
    return parsed->lines || strcmp(value, "auto") == 0 ||
           refuse_value(spec, value, "auto or lines", refusal);
}

#define FIELD(name) offsetof(query, name)
#define LISTS (VIEW_BIT(VIEW_WORDS) | VIEW_BIT(VIEW_REGIONS))
#define SPELLED (LISTS | VIEW_BIT(VIEW_OCCURRENCES))
#define BY_TARGET (TARGET_VIEWS & ~(VIEW_BIT(VIEW_WORDS) | VIEW_BIT(VIEW_TRIE)))
#define WITH_BODY (TARGET_VIEWS | VIEW_BIT(VIEW_BUILD))

const option_spec option_specs[] = {
    {"format", "FORMAT", "json, ndjson, tsv, bed, fasta or dot, where the view suits it",
     TARGET_VIEWS | VIEW_BIT(VIEW_AUTOMATON), false, parse_format, 0},
    {"spell", "true|false", "false leaves out the letters of words and regions", SPELLED, false,
     parse_flag, FIELD(spell)},
    {"min_length", "N", "keep words of at least N letters", TARGET_VIEWS, false, parse_number,
     FIELD(min_length)},
    {"max_length", "N", "keep words of at most N letters", TARGET_VIEWS, false, parse_positive,
     FIELD(max_length)},
    {"min_count", "N", "keep words that occur at least N times", TARGET_VIEWS, false, parse_number,
     FIELD(min_count)},
    {"min_records", "N|all", "keep words seen in at least N records", TARGET_VIEWS, false,
     parse_threshold, FIELD(min_records)},
    {"min_samples", "N|all", "keep words seen in at least N samples", TARGET_VIEWS, false,
     parse_threshold, FIELD(min_samples)},
    {"canonical", "true|false", "count a word and its reverse complement as one", TARGET_VIEWS,
     false, parse_flag, FIELD(canonical)},
    {"contains", "TEXT", "keep the words, or the regions, that hold this text", TARGET_VIEWS, false,
     parse_contains, 0},
    {"record", "N", "answer for the N-th target only, from 1", TARGET_VIEWS, false, parse_positive,
     FIELD(record)},
    {"start", "N", "with record: where the window starts, from 0", TARGET_VIEWS, false,
     parse_number, FIELD(start)},
    {"end", "N", "with record: the position after the window", TARGET_VIEWS, false, parse_positive,
     FIELD(end)},
    {"letters", "true|false", "with record, in JSON: add the target's letters in the window",
     BY_TARGET, false, parse_flag, FIELD(letters)},
    {"sort", "[-]KEY", "by word, position, length or count; - reverses", LISTS, false, parse_sort,
     0},
    {"offset", "N", "skip the first N items", TARGET_VIEWS, false, parse_number, FIELD(offset)},
    {"limit", "N", "list at most N items; counts stay whole", TARGET_VIEWS, false, parse_number,
     FIELD(limit)},
    {"alphabet", "ALPHABET", "auto, dna, protein or text", WITH_BODY, true, parse_alphabet, 0},
    {"strands", "STRANDS", "both or forward; by default, both for DNA", WITH_BODY, true,
     parse_strands, 0},
    {"engine", "ENGINE", "auto, dawg or compact", WITH_BODY, true, parse_engine, 0},
    {"input", "auto|lines", "lines: a bare input holds one sequence a line", WITH_BODY, false,
     parse_input, 0},
    {0},
};
