#include "server/settings/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "server/settings/quantity.h"
#include "server/settings/spelling.h"

static bool store_size(const char *text, void *field)
{
    return size_parse(text, field);
}

static bool store_count(const char *text, void *field)
{
    return count_parse(text, field);
}

static bool store_threads(const char *text, void *field)
{
    uint64_t *count = field;
    return count_parse(text, count) && *count >= 1 && *count <= 1024;
}

static bool store_connections(const char *text, void *field)
{
    uint64_t *count = field;
    return count_parse(text, count) && *count >= 1 && *count <= 100000;
}

static bool store_duration(const char *text, void *field)
{
    return duration_parse(text, field);
}

static bool store_address(const char *text, void *field)
{
    return address_parse(text, field);
}

static void release_text(void *field)
{
    free(*(char **)field);
}

static bool store_text(const char *text, void *field)
{
    release_text(field);
    return (*(char **)field = strdup(text)) && text[0];
}

static void drop_last_slashes(char *text)
{
    for (size_t size = strlen(text); size > 0 && text[size - 1] == '/'; size--)
        text[size - 1] = '\0';
}

static bool holds_only(const char *text, const char *marks)
{
    while (isalnum((unsigned char)*text) || (*text && strchr(marks, *text)))
        text++;
    return *text == '\0';
}

static bool store_prefix(const char *text, void *field)
{
    if (text[0] != '/' || !holds_only(text, "/._~-") || strlen(text) > 128 ||
        !store_text(text, field))
        return false;
    drop_last_slashes(*(char **)field);
    return true;
}

static void release_list(void *field)
{
    text_list *list = field;
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
}

static bool store_item(const char *text, void *field)
{
    text_list *list = field;
    char **items = realloc(list->items, (list->count + 1) * sizeof *items);
    if (!items)
        return false;
    list->items = items;
    items[list->count] = NULL;
    return store_text(text, &items[list->count++]);
}

static bool store_reference(const char *text, void *field)
{
    const char *equals = strchr(text, '=');
    return equals && equals > text && equals[1] && store_item(text, field);
}

static bool store_origin(const char *text, void *field)
{
    text_list *list = field;
    if (!store_item(text, list))
        return false;
    char *origin = list->items[list->count - 1];
    drop_last_slashes(origin);
    const char *scheme_end = strstr(origin, "://");
    return strcmp(origin, "*") == 0 ||
           (scheme_end && scheme_end > origin && holds_only(scheme_end + 3, ".:[]_-"));
}

static bool store_log_format(const char *text, void *field)
{
    static const char *const names[] = {
        [LOG_TEXT] = "text", [LOG_JSON] = "json", [LOG_NONE] = "none"};
    for (log_format format = LOG_TEXT; format <= LOG_NONE; format++) {
        if (strcmp(text, names[format]) == 0) {
            *(log_format *)field = format;
            return true;
        }
    }
    return false;
}

#define SINGLE(placeholder, expected, store)                                                       \
    {                                                                                              \
        placeholder, expected, store, NULL, NULL                                                   \
    }

static const value_kind a_size =
                            SINGLE("SIZE", "a size, such as 4096, 64K, 512M or 1.5G", store_size),
                        a_count = SINGLE("N", "a whole number", store_count),
                        some_threads = SINGLE("N", "a whole number from 1 to 1024", store_threads),
                        some_connections =
                            SINGLE("N", "a whole number from 1 to 100000", store_connections),
                        a_duration = SINGLE("SECONDS", "a time, such as 30, 0.5, 200ms or 2m",
                                            store_duration),
                        an_address =
                            SINGLE("HOST:PORT", "HOST:PORT, such as 127.0.0.1:8080 or [::1]:0",
                                   store_address),
                        a_log_format = SINGLE("FORMAT", "text, json or none", store_log_format);

static const value_kind a_file = {"FILE", "a file's path", store_text, release_text, NULL},
                        a_folder = {"DIR", "a folder's path", store_text, release_text, NULL},
                        a_prefix = {"PATH", "a path, such as /telltale", store_prefix, release_text,
                                    NULL},
                        folders = {"DIR", "a folder's path", store_item, release_list, ";\n"},
                        references = {"NAME=SPEC", "NAME=SPEC, such as k12=k12.fa.gz",
                                      store_reference, release_list, ";\n"},
                        origins = {"ORIGIN",
                                   "an origin, such as https://lims.example.org:8443, or *",
                                   store_origin, release_list, ";, \n"};

#define FIELD(name) offsetof(settings, name)

const setting setting_table[] = {
    {"listen", &an_address, FIELD(listen), "127.0.0.1:8080", "where to listen; port 0 takes any"},
    {"reference", &references, FIELD(references), NULL, "load a reference"},
    {"references", &folders, FIELD(folders), NULL, "load each file in a folder"},
    {"threads", &some_threads, FIELD(threads), NULL, "threads that compute (the usable CPUs)"},
    {"config", &a_file, FIELD(config), NULL, "read settings from a JSON object"},
    {"data-dir", &a_folder, FIELD(data_dir), NULL, "keep what PUT and DELETE change"},

    {"api-key-file", &a_file, FIELD(api_key_file), NULL, "keys that guard /v1 and /metrics"},
    {"admin-key-file", &a_file, FIELD(admin_key_file), NULL, "keys that may also PUT and DELETE"},
    {"tls-cert", &a_file, FIELD(tls_cert), NULL, "serve HTTPS with this PEM chain"},
    {"tls-key", &a_file, FIELD(tls_key), NULL, "and this PEM key"},
    {"cors-origin", &origins, FIELD(cors_origins), NULL, "let pages from there call"},

    {"max-body", &a_size, FIELD(limits.max_body), "16G", "a body, after decompression"},
    {"max-json", &a_size, FIELD(limits.max_json), "512M", "a JSON body"},
    {"max-json-depth", &a_count, FIELD(limits.max_json_depth), "32", "its nesting"},
    {"max-records", &a_size, FIELD(limits.max_records), "100M", "records in a body"},
    {"max-answer", &a_size, FIELD(limits.max_answer), "32G", "an answer"},
    {"max-compare", &a_size, FIELD(limits.max_compare), "256M", "letters of a one-off reference"},
    {"max-memory", &a_size, FIELD(max_memory), NULL, "the memory budget (90% of what is free)"},
    {"max-queue", &a_count, FIELD(max_queue), "64", "requests that may wait for memory"},
    {"queue-timeout", &a_duration, FIELD(queue_timeout), "30", "how long each waits"},
    {"max-connections", &some_connections, FIELD(max_connections), "512", "open connections"},
    {"min-rate", &a_size, FIELD(min_rate), "1K", "least bytes a second, up and down"},
    {"idle-timeout", &a_duration, FIELD(idle_timeout), "30", "how far a client may lag that"},

    {"path-prefix", &a_prefix, FIELD(path_prefix), NULL, "also serve every route under this path"},
    {"log-format", &a_log_format, FIELD(log_format), "text", "text, json, or none for requests"},
    {"drain-delay", &a_duration, FIELD(drain_delay), "0", "go on listening after SIGTERM"},
    {"drain-timeout", &a_duration, FIELD(drain_timeout), "60", "then wait for work under way"},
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
