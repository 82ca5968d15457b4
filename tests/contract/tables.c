/* Prints the daemon's own tables of routes, options and formats as JSON, one entry an operation. */
#include <jansson.h>
#include <string.h>

#include "api/query.h"
#include "api/routes.h"

static json_t *operation(route_id id)
{
    static const char *const levels[] = {"open", "read", "write"};
    return json_pack("{s:s, s:s, s:s, s:[], s:{}}", "method", routes[id].method, "pattern",
                     routes[id].pattern, "access", levels[routes[id].access], "options", "formats");
}

static json_t *operation_with_query(route_id id, view which)
{
    json_t *entry = operation(id);
    json_object_set_new(entry, "view", json_string(view_name(which)));
    for (const option_spec *option = option_specs; option->name; option++)
        if (option_applies(option, which, id == ROUTE_COMPARE || id == ROUTE_PUT))
            json_array_append_new(json_object_get(entry, "options"), json_string(option->name));
    for (const format_spec *format = format_specs; format->name; format++)
        if (format->views & VIEW_BIT(which))
            json_object_set_new(
                json_object_get(entry, "formats"), format->name,
                json_stringn(format->content_type, strcspn(format->content_type, ";")));
    return entry;
}

int main(void)
{
    json_t *all = json_array();
    for (route_id id = 0; id < ROUTE_COUNT; id++) {
        if (strstr(routes[id].pattern, "{view}")) {
            for (view which = VIEW_OCCURRENCES; VIEW_BIT(which) & TARGET_VIEWS; which++)
                json_array_append_new(all, operation_with_query(id, which));
        } else if (id == ROUTE_AUTOMATON || id == ROUTE_PUT) {
            json_array_append_new(
                all, operation_with_query(id, id == ROUTE_PUT ? VIEW_BUILD : VIEW_AUTOMATON));
        } else {
            json_array_append_new(all, operation(id));
        }
    }
    int failed = json_dumpf(all, stdout, 0);
    json_decref(all);
    return failed != 0;
}
