#include "api/request/parse.h"

#include <stdio.h>
#include <string.h>

#include "api/base/text.h"

const view_spec reference_build = {.name = "build",
                                   .options = OPTIONS(build_options, reference_input_options)};

const view_spec analysis_input = {.name = "analyses",
                                  .options = OPTIONS(build_options, input_options)};

static bool parse_format(const option_spec *spec, const char *value, parsed_query *parsed,
                         problem *refusal)
{
    char names[256] = "";
    for (const format_spec *const *format = parsed->view->formats; *format; format++) {
        parsed->media = *format;
        if (strcmp(value, (*format)->name) == 0)
            return true;
        text_append(names, sizeof names, "%s%s", *names ? ", " : "", (*format)->name);
    }
    return problem_set(refusal, 400, "invalid_option",
                       "The %s view has no %s \"%.64s\". Its formats are: %s.", parsed->view->name,
                       spec->name, value, names);
}

const option_spec *option_at(const view_spec *view, bool builds, size_t rank)
{
    static const option_spec format = {"format", "FORMAT", "one of the view's formats",
                                       parse_format, 0};
    if (view->formats && rank-- == 0)
        return &format;
    for (const option_spec *const *group = view->options; group && *group; group++)
        for (const option_spec *spec = *group; spec->name && (builds || *group != build_options);
             spec++)
            if (rank-- == 0)
                return spec;
    return NULL;
}

const option_spec *option_find(const view_spec *view, bool builds, const char *name)
{
    const option_spec *spec;
    for (size_t rank = 0; (spec = option_at(view, builds, rank)); rank++)
        if (strcmp(spec->name, name) == 0)
            break;
    return spec;
}

typedef struct option_text {
    char text[256];
} option_text;

/* `text` is the program's own, and its underscores are in the names of options. */
static option_text spelled_for(audience readers, const char *text)
{
    option_text spelled;
    snprintf(spelled.text, sizeof spelled.text, "%s", text);
    for (char *at = spelled.text; readers == ON_COMMAND_LINE && (at = strchr(at, '_'));)
        *at = '-';
    return spelled;
}

void option_names(const view_spec *view, bool builds, audience readers, char *text, size_t capacity)
{
    const option_spec *spec;
    for (size_t rank = 0; (spec = option_at(view, builds, rank)); rank++)
        text_append(text, capacity, "%s%s", rank > 0 ? ", " : "",
                    spelled_for(readers, spec->name).text);
}

static bool some_view_has(const char *option)
{
    for (const view_spec *const *view = target_views; *view; view++)
        if (option_find(*view, true, option))
            return true;
    return false;
}

static bool refuse_option(const char *name, const view_spec *view, bool builds, audience readers,
                          problem *refusal)
{
    char names[sizeof refusal->detail] = "", cause[160] = "";
    option_names(view, builds, readers, names, sizeof names);
    if (option_find(view, true, name))
        text_append(cause, sizeof cause, "A named reference has its own %s",
                    spelled_for(readers, name).text);
    else if (!some_view_has(name))
        text_append(cause, sizeof cause, "There is no option \"%.64s\"", name);
    else if (view == &reference_build)
        text_append(cause, sizeof cause, "The option %s plays no part in a build",
                    spelled_for(readers, name).text);
    else if (view == &analysis_input)
        text_append(cause, sizeof cause, "Give the option %s when you fetch a view", name);
    else
        text_append(cause, sizeof cause, "The option %s makes no sense for the %s view",
                    spelled_for(readers, name).text, view->name);
    return problem_set(refusal, 400, "unknown_option", "%s. The options here are: %s.", cause,
                       names);
}

static bool repeats_an_earlier(const query_option *options, size_t rank)
{
    for (size_t i = 0; i < rank; i++)
        if (strcmp(options[i].name, options[rank].name) == 0)
            return true;
    return false;
}

static bool parse_for(audience readers, const view_spec *view, bool builds,
                      const query_option *options, size_t count, const char *accept,
                      parsed_query *parsed, problem *refusal)
{
    *parsed = (parsed_query){.view = view,
                             .media = view->formats ? format_accepted(view->formats, accept)
                                                    : &json_format,
                             .spell = true,
                             .pairs = view->pairs ? PAIRS_ON : PAIRS_UNSTATED,
                             .can_omit_letters = option_find(view, builds, "spell") != NULL,
                             .max_length = QUERY_ALL,
                             .end = QUERY_ALL,
                             .limit = QUERY_ALL};
    if (view->preset)
        view->preset(parsed);
    for (size_t i = 0; i < count; i++) {
        const option_spec *spec = option_find(view, builds, options[i].name);
        if (!spec)
            return refuse_option(options[i].name, view, builds, readers, refusal);
        if (repeats_an_earlier(options, i))
            return problem_set(refusal, 400, "invalid_option",
                               "The option %s is given twice. Keep one.", spec->name);
        option_text name = spelled_for(readers, spec->name);
        option_spec shown = *spec;
        shown.name = name.text;
        if (!spec->parse(&shown, options[i].value ? options[i].value : "", parsed, refusal))
            return false;
    }
    if (parsed->records == RECORDS_UNSTATED && view != &analysis_input)
        parsed->records = view->is_of_variants ? RECORDS_AUTO : RECORDS_TOGETHER;
    parsed->format = parsed->media->kind;
    if (parsed->format == FORMAT_OWN && view->in_own_format)
        parsed->view = view = view->in_own_format;
    const char *conflict = query_conflict(parsed);
    if (!conflict && view->conflict)
        conflict = view->conflict(parsed);
    return !conflict ||
           problem_set(refusal, 400, "invalid_option", "%s", spelled_for(readers, conflict).text);
}

bool query_parse(const view_spec *view, bool builds, const query_option *options, size_t count,
                 const char *accept, parsed_query *parsed, problem *refusal)
{
    if (parse_for(OVER_HTTP, view, builds, options, count, accept, parsed, refusal))
        return true;
    refusal->cause = TT_CAUSE_OPTIONS;
    return false;
}

bool query_parse_flags(const view_spec *view, const query_option *options, size_t count,
                       parsed_query *parsed, problem *refusal)
{
    return parse_for(ON_COMMAND_LINE, view, true, options, count, NULL, parsed, refusal);
}
