#include "server/cli/query_flags.h"

#include <string.h>

void query_flags_list(unsigned views, flag group[MOST_OPTIONS + 1])
{
    for (const option_spec *option = option_specs; option->name; option++)
        if (option->views & views)
            *group++ =
                (flag){.name = option->name, .value = option->placeholder, .help = option->help};
    *group = (flag){0};
}

/* Respells min_count as min-count in a refusal that was worded for a URL. */
static void respell_options(char *detail)
{
    for (const option_spec *option = option_specs; option->name; option++) {
        for (char *at = detail; (at = strstr(at, option->name));)
            for (const char *end = at + strlen(option->name); at < end; at++)
                if (*at == '_')
                    *at = '-';
    }
}

bool query_flags_parse(view which, const arguments *given, query *parsed, problem *refusal)
{
    query_option options[MOST_OPTIONS] = {0};
    size_t count = 0;
    for (const option_spec *option = option_specs; option->name; option++) {
        const char *value = arguments_value(given, option->name);
        if (value)
            options[count++] = (query_option){option->name, value};
    }
    if (query_parse(which, true, options, count, format_specs[FORMAT_BED].content_type, parsed,
                    refusal))
        return true;
    respell_options(refusal->detail);
    return false;
}
