#include "api/query.h"

#include <string.h>

#include "api/text.h"

enum { SUMMARY_TARGETS = 1000 };

static const char *const view_names[] = {
    [VIEW_OCCURRENCES] = "occurrences",
    [VIEW_TABLE] = "table",
    [VIEW_WORDS] = "words",
    [VIEW_TRIE] = "trie",
    [VIEW_REGIONS] = "regions",
    [VIEW_SUMMARY] = "summary",
    [VIEW_AUTOMATON] = "automaton",
    [VIEW_BUILD] = "build",
};

const char *view_name(view which)
{
    return view_names[which];
}

bool view_parse(const char *name, view *which, problem *refusal)
{
    for (view candidate = VIEW_OCCURRENCES; VIEW_BIT(candidate) & TARGET_VIEWS; candidate++) {
        if (strcmp(name, view_names[candidate]) == 0) {
            *which = candidate;
            return true;
        }
    }
    char valid[128] = "";
    for (view known = VIEW_OCCURRENCES; VIEW_BIT(known) & TARGET_VIEWS; known++)
        text_append(valid, sizeof valid, "%s%s", *valid ? ", " : "", view_names[known]);
    return problem_set(refusal, 404, "unknown_view",
                       "There is no view \"%.64s\". The views are: %s.", name, valid);
}

bool option_applies(const option_spec *spec, view which, bool builds)
{
    return (spec->views & VIEW_BIT(which)) && (builds || !spec->only_builds);
}

const option_spec *option_find(const char *name)
{
    for (const option_spec *spec = option_specs; spec->name; spec++)
        if (strcmp(spec->name, name) == 0)
            return spec;
    return NULL;
}

static bool refuse_option(const char *name, view which, bool builds, problem *refusal)
{
    const option_spec *known = option_find(name);
    char valid[512] = "", cause[160] = "";
    for (const option_spec *spec = option_specs; spec->name; spec++)
        if (option_applies(spec, which, builds))
            text_append(valid, sizeof valid, "%s%s", *valid ? ", " : "", spec->name);
    if (!known)
        text_append(cause, sizeof cause, "There is no option \"%.64s\"", name);
    else if (known->views & VIEW_BIT(which))
        text_append(cause, sizeof cause, "A named reference has its own %s", name);
    else if (which == VIEW_BUILD)
        text_append(cause, sizeof cause, "The option %s plays no part in a build", name);
    else
        text_append(cause, sizeof cause, "The option %s makes no sense for the %s view", name,
                    view_names[which]);
    return problem_set(refusal, 400, "unknown_option", "%s. The options here are: %s.", cause,
                       valid);
}

/* What is wrong with a set of options that are each valid, or NULL. */
static const char *conflict_in(const query *asked)
{
    if (asked->min_length > asked->max_length)
        return "min_length is above max_length, so no word could be kept.";
    if (asked->record == 0 && (asked->start > 0 || asked->end != QUERY_ALL || asked->letters))
        return "start, end and letters are about one target. Add record=1 for the first.";
    if (asked->start >= asked->end)
        return "The window is empty: end must be above start.";
    if (asked->letters && asked->format != FORMAT_JSON)
        return "Only JSON has a place for the target's letters. Leave out letters or format.";
    if (asked->letters && asked->sort != SORT_NONE)
        return "Sorted regions are not listed by target, which leaves no place for its letters.";
    if (!asked->spell && asked->format == FORMAT_FASTA)
        return "FASTA cannot do without letters. Leave out spell=false, or choose another format.";
    return NULL;
}

bool query_parse(view which, bool builds, const query_option *options, size_t count,
                 const char *accept, query *parsed, problem *refusal)
{
    *parsed = (query){.view = which,
                      .format = format_accepted(which, accept),
                      .spell = true,
                      .max_length = QUERY_ALL,
                      .end = QUERY_ALL,
                      .limit = which == VIEW_SUMMARY ? SUMMARY_TARGETS : QUERY_ALL};
    uint64_t given = 0;
    for (size_t i = 0; i < count; i++) {
        const option_spec *spec = option_find(options[i].name);
        if (!spec || !option_applies(spec, which, builds))
            return refuse_option(options[i].name, which, builds, refusal);
        uint64_t bit = UINT64_C(1) << (spec - option_specs);
        if (given & bit)
            return problem_set(refusal, 400, "invalid_option",
                               "The option %s is given twice. Keep one.", spec->name);
        given |= bit;
        if (!spec->parse(spec, options[i].value ? options[i].value : "", parsed, refusal))
            return false;
    }
    const char *conflict = conflict_in(parsed);
    return !conflict || problem_set(refusal, 400, "invalid_option", "%s", conflict);
}

static bool counts_words(const query *asked)
{
    return asked->min_count > 1 || asked->min_records > 1 || asked->min_samples > 1;
}

bool query_filters(const query *asked)
{
    return counts_words(asked) || asked->min_length > 1 || asked->max_length != QUERY_ALL ||
           asked->contains[0] != '\0';
}

bool query_streams(const query *asked)
{
    return (asked->view == VIEW_OCCURRENCES || asked->view == VIEW_REGIONS) &&
           asked->format != FORMAT_JSON && !counts_words(asked) && asked->record == 0 &&
           asked->sort == SORT_NONE;
}
