/* The routes that serve files built into the program. */
#include <string.h>

#include "server/embedded.h"
#include "server/handlers/request.h"

#define WEB_FOLDER "server/web/"

#define CONTENT_SECURITY_POLICY                                                                    \
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "                \
    "img-src 'self' blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "    \
    "require-trusted-types-for 'script'"

static const struct {
    const char *suffix, *type;
} media_types[] = {
    {".html", "text/html; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".yaml", "application/yaml"},
    {".svg", "image/svg+xml"},
};

static const char *media_type_of(const char *name)
{
    const char *suffix = strrchr(name, '.');
    for (size_t i = 0; suffix && i < sizeof media_types / sizeof *media_types; i++)
        if (strcmp(suffix, media_types[i].suffix) == 0)
            return media_types[i].type;
    return "application/octet-stream";
}

static bool reply_with_file(request *asked, const char *folder, const char *name, problem *refusal)
{
    const embedded_file *file = embedded_find(folder, name);
    if (!file)
        return problem_set(refusal, 404, "unknown_route", "The web page has no file \"%.200s\".",
                           name);
    reply *out = &asked->out;
    reply_with_bytes(out, 200, media_type_of(name), file->start, (size_t)(file->end - file->start));
    reply_add_header(out, "Content-Security-Policy", CONTENT_SECURITY_POLICY);
    reply_add_header(out, "Referrer-Policy", "no-referrer");
    return true;
}

bool answer_specification(request *asked, problem *refusal)
{
    return reply_with_file(asked, "", "openapi.yaml", refusal);
}

bool answer_page(request *asked, problem *refusal)
{
    return reply_with_file(asked, WEB_FOLDER, "index.html", refusal);
}

bool answer_page_file(request *asked, problem *refusal)
{
    return reply_with_file(asked, WEB_FOLDER, asked->match.parameters[0], refusal);
}
