/* Before 1.0, libmicrohttpd passes over lines that HTTP forbids, each in a way that can hide a
 * Content-Length, so that the body is read as the next request:
 *
 *     Content-Length : 34     the space is kept in the name
 *     Content-Length:         the next line is joined to the name, not to the value,
 *      34                       in a copy that lies outside the head
 *     : x                     ends the head, as does a line that starts with NUL
 *     X: a<NUL>b              the value ends at the NUL
 *
 * It reports none of them. But it parses the head where it lies, and writes NUL over colons and
 * line ends. So the head is sound if its names and values, in order, account for all of it:
 *
 *     GET 0 / 0 HTTP/1.1 00 name 0 value 00 name 0 value 00 00
 *
 * From 1.0 that walk would prove nothing: a folded line is joined to the one before with spaces, in
 * place, and leaves no trace. Told to be strict, the library refuses all of the above itself, and
 * only the signs in a name are left to check.
 */
#include "server/daemon/http/head.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The most NULs that stand for each. */
enum { COLON = 1, LINE_END = 2 };

typedef struct head_walk {
    const char *at, *end; /* what is not yet accounted for; NULL under a strict library */
    unsigned line;        /* that holds `at`, from 1 */
    bool sound;
} head_walk;

/* Moves on to `next`, over nothing but white space and that many NULs. */
static bool skip_to(head_walk *walk, const char *next, unsigned most_nuls)
{
    if ((uintptr_t)next < (uintptr_t)walk->at || (uintptr_t)next > (uintptr_t)walk->end)
        return false;
    for (; walk->at < next; walk->at++)
        if (*walk->at ? !isspace((unsigned char)*walk->at) : most_nuls-- == 0)
            return false;
    return true;
}

/* Some proxies take a lone CR for a line's end. */
static bool take_text(head_walk *walk, const char *text, unsigned most_nuls)
{
    if (!skip_to(walk, text, most_nuls))
        return false;
    walk->at += strcspn(text, "\r");
    return !*walk->at;
}

static bool is_token(const char *name)
{
    const char *at = name;
    while (isalnum((unsigned char)*at) || (*at && strchr("!#$%&'*+-.^_`|~", *at)))
        at++;
    return at > name && !*at;
}

static enum MHD_Result take_line(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value)
{
    (void)kind;
    head_walk *walk = context;
    walk->line++;
    walk->sound = is_token(name) &&
                  (!walk->at || (take_text(walk, name, LINE_END) && take_text(walk, value, COLON)));
    return walk->sound ? MHD_YES : MHD_NO;
}

bool head_library_can_be_strict(void)
{
    return strtoul(MHD_get_version(), NULL, 10) >= 1;
}

bool head_check_lines(struct MHD_Connection *connection, const char *method, const char *version,
                      problem *refusal)
{
    head_walk walk = {.line = 1, .sound = true};
    if (!head_library_can_be_strict()) {
        const union MHD_ConnectionInfo *head =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE);
        walk.at = version + strlen(version);
        walk.end = method + head->header_size;
    }
    MHD_get_connection_values(connection, MHD_HEADER_KIND, take_line, &walk);
    return (walk.sound && (!walk.at || skip_to(&walk, walk.end, 2 * LINE_END))) ||
           problem_set(refusal, 400, "malformed_http",
                       "A header near line %u of the request is malformed. Write each on one line, "
                       "as in \"Content-Length: 34\", with no space before the colon.",
                       walk.line);
}

typedef struct gathering {
    const char *name;
    unsigned count;
    FILE *list; /* may be NULL */
} gathering;

static enum MHD_Result gather(void *context, enum MHD_ValueKind kind, const char *name,
                              const char *value)
{
    (void)kind;
    gathering *found = context;
    if (strcasecmp(name, found->name) != 0)
        return MHD_YES;
    if (found->list)
        fprintf(found->list, "%s%s", found->count ? ", " : "", value);
    found->count++;
    return MHD_YES;
}

unsigned head_count(struct MHD_Connection *connection, const char *name)
{
    gathering found = {.name = name};
    MHD_get_connection_values(connection, MHD_HEADER_KIND, gather, &found);
    return found.count;
}

bool head_join(struct MHD_Connection *connection, const char *name, char **list, problem *refusal)
{
    *list = NULL;
    if (head_count(connection, name) == 0)
        return true;
    size_t size;
    gathering found = {.name = name, .list = open_memstream(list, &size)};
    if (!found.list)
        return problem_no_memory(refusal);
    MHD_get_connection_values(connection, MHD_HEADER_KIND, gather, &found);
    bool failed = ferror(found.list);
    if (fclose(found.list) == 0 && !failed && *list)
        return true;
    free(*list);
    *list = NULL;
    return problem_no_memory(refusal);
}
