#include "server/settings/table.h"

#include <string.h>

#include "server/settings/spelling.h"

#define FIELD(name) offsetof(daemon_settings, name)

const setting setting_table[] = {
    {"listen", &address_kind, FIELD(listen), "127.0.0.1:8080", "where to listen; port 0 takes any"},
    {"reference", &reference_list_kind, FIELD(references), NULL, "load a reference"},
    {"references", &folder_list_kind, FIELD(folders), NULL, "load each file in a folder"},
    {"threads", &threads_kind, FIELD(threads), NULL, "threads that compute (the usable CPUs)"},
    {"config", &file_kind, FIELD(config), NULL, "read settings from a JSON object"},
    {"data-dir", &folder_kind, FIELD(data_dir), NULL, "keep what PUT and DELETE change"},

    {"api-key-file", &file_kind, FIELD(api_key_file), NULL, "keys that guard /v1 and /metrics"},
    {"admin-key-file", &file_kind, FIELD(admin_key_file), NULL,
     "keys that may also change references"},
    {"tls-cert", &file_kind, FIELD(tls_cert), NULL, "serve HTTPS with this PEM chain"},
    {"tls-key", &file_kind, FIELD(tls_key), NULL, "and this PEM key"},
    {"cors-origin", &origin_list_kind, FIELD(cors_origins), NULL, "let pages from there call"},
    {"allow-host", &host_list_kind, FIELD(allowed_hosts), NULL, "refuse any other Host header"},

    {"max-body", &size_kind, FIELD(limits.max_body), "16G", "a body, after decompression"},
    {"max-json", &size_kind, FIELD(limits.max_json), "512M", "a JSON body"},
    {"max-json-depth", &count_kind, FIELD(limits.max_json_depth), "32", "its nesting"},
    {"max-records", &size_kind, FIELD(limits.max_records), "100M", "records in a body"},
    {"max-answer", &size_kind, FIELD(limits.max_answer), "32G", "an answer"},
    {"max-compare", &size_kind, FIELD(limits.max_compare), "256M",
     "letters of a one-off reference"},
    {"max-memory", &size_kind, FIELD(max_memory), NULL, "the memory budget (90% of what is free)"},
    {"max-queue", &count_kind, FIELD(max_queue), "64", "requests that may wait for memory"},
    {"queue-timeout", &duration_kind, FIELD(queue_timeout), "30", "how long each waits"},
    {"max-connections", &connections_kind, FIELD(max_connections), "512", "open connections"},
    {"min-rate", &size_kind, FIELD(min_rate), "1K", "least bytes a second, up and down"},
    {"idle-timeout", &duration_kind, FIELD(idle_timeout), "30", "how far a client may lag that"},
    {"analysis-share", &percent_kind, FIELD(analysis_share), "50",
     "% of the budget for analyses; 0: none"},
    {"analysis-expiry", &duration_kind, FIELD(analysis_expiry), "86400",
     "how long an unused one is kept"},

    {"path-prefix", &prefix_kind, FIELD(path_prefix), NULL,
     "also serve every route under this path"},
    {"log-format", &log_format_kind, FIELD(log_format), "text", "text, json, or none for requests"},
    {"drain-delay", &duration_kind, FIELD(drain_delay), "0", "go on listening after SIGTERM"},
    {"drain-timeout", &duration_kind, FIELD(drain_timeout), "60", "then wait for work under way"},
};

static const setting *nearest_in_spelling(const char *name, size_t size, size_t *edits)
{
    const setting *nearest = setting_table;
    *edits = SIZE_MAX;
    for (const setting *other = setting_table; other < setting_table + SETTING_COUNT; other++) {
        size_t needed = spelling_distance(name, size, other->name);
        /* "cors" is a closer miss of "cors-origin" than of "config". */
        char start[32];
        snprintf(start, sizeof start, "%.*s", size < sizeof start ? (int)size : 0, other->name);
        if (size >= 3 && needed > 0 && spelling_distance(name, size, start) == 0)
            needed = 1;
        if (needed < *edits) {
            *edits = needed;
            nearest = other;
        }
    }
    return nearest;
}

const setting *setting_nearest(const char *name, size_t size, size_t *edits)
{
    const setting *nearest = nearest_in_spelling(name, size, edits);
    if (*edits <= 2 || !spelling_holds(name, size, "key"))
        return nearest;
    /* Any short name with "key" in it is spelled most like "tls-key", which is seldom meant. */
    bool for_tls = spelling_holds(name, size, "tls") || spelling_holds(name, size, "ssl");
    const char *meant = for_tls                               ? "tls-key"
                        : spelling_holds(name, size, "admin") ? "admin-key-file"
                                                              : "api-key-file";
    return nearest_in_spelling(meant, strlen(meant), &(size_t){0});
}

void settings_print_help(FILE *to)
{
    for (const setting *each = setting_table; each < setting_table + SETTING_COUNT; each++) {
        int width = fprintf(to, "  --%s %s%s", each->name, each->kind->placeholder,
                            each->kind->separators ? "..." : "");
        fprintf(to, "%*s%s", 30 - width, "", each->help);
        if (each->initial)
            fprintf(to, " (%s)", each->initial);
        fputc('\n', to);
    }
}
