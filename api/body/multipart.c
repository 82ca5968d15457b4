#include "api/body/multipart.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_FIRST_LINE = 200, LONGEST_HEADER = 2048, LONGEST_NAME = 256 };

typedef enum form_place { IN_BOUNDARY_LINE, IN_HEADERS, IN_CONTENT, AFTER_LAST_PART } form_place;

struct multipart {
    const part_handlers *handlers;
    void *context;
    form_place place;
    size_t opening; /* bytes still to skip, up to the end of the first boundary */

    /* A line end, two dashes and the boundary. Its first byte occurs nowhere else in it. */
    char delimiter[LONGEST_FIRST_LINE + 3];
    size_t delimiter_size;
    size_t matched; /* how much of it the content so far ends with */

    char line[LONGEST_HEADER + 1];
    size_t line_size;
    char name[LONGEST_NAME], filename[LONGEST_NAME];
};

static size_t leading_line_end(const char *head, size_t size)
{
    size_t at = size > 0 && head[0] == '\r';
    return at + (size > at && head[at] == '\n');
}

static multipart_verdict starts_with(const char *text, size_t size, const char *prefix)
{
    size_t needed = strlen(prefix);
    if (strncasecmp(text, prefix, size < needed ? size : needed) != 0)
        return MULTIPART_NO;
    return size < needed ? MULTIPART_UNDECIDED : MULTIPART_YES;
}

/* An aligned sequence may start with dashes too, but no header follows its first line. */
multipart_verdict multipart_recognise(const char *head, size_t size)
{
    size_t start = leading_line_end(head, size);
    head += start;
    size -= start;
    multipart_verdict dashes = starts_with(head, size, "--");
    if (dashes != MULTIPART_YES)
        return dashes;
    for (size_t at = 2; at < LONGEST_FIRST_LINE; at++) {
        if (at + 1 >= size)
            return MULTIPART_UNDECIDED;
        if (head[at] == '\n' || (head[at] == '\r' && head[at + 1] == '\n')) {
            at += head[at] == '\r' ? 2 : 1;
            return starts_with(head + at, size - at, "Content-");
        }
        if ((unsigned char)head[at] < ' ')
            break;
    }
    return MULTIPART_NO;
}

multipart *multipart_new(const char *head, const part_handlers *handlers, void *context)
{
    multipart *form = calloc(1, sizeof *form);
    if (!form)
        return NULL;
    size_t start = leading_line_end(head, 2), size = 0;
    while ((unsigned char)head[start + size] >= ' ')
        size++;
    size_t line_end = head[start + size] == '\r' ? 2 : 1;
    memcpy(form->delimiter, head + start + size, line_end);
    while (head[start + size - 1] == ' ')
        size--;
    memcpy(form->delimiter + line_end, head + start, size);
    form->delimiter_size = line_end + size;
    form->opening = start + size;
    form->handlers = handlers;
    form->context = context;
    return form;
}

void multipart_free(multipart *form)
{
    free(form);
}

static bool refuse_form(problem *refusal, const char *fault)
{
    return problem_set(refusal, 400, "invalid_multipart",
                       "The multipart form %s. Send it again; with curl, use -F targets=@FILE.",
                       fault);
}

/* Copies a value, quoted or not, and returns what follows it. */
static const char *read_value(const char *at, char value[LONGEST_NAME])
{
    bool quoted = *at == '"';
    size_t size = 0;
    for (at += quoted; *at && !strchr(quoted ? "\"" : "; \t", *at); at++) {
        at += quoted && at[0] == '\\' && at[1] == '"';
        if (size < LONGEST_NAME - 1)
            value[size++] = *at;
    }
    value[size] = '\0';
    return at;
}

static void read_disposition(multipart *form, const char *at)
{
    while ((at = strchr(at, ';'))) {
        char other[LONGEST_NAME];
        at += strspn(at, "; \t");
        char *value = strncasecmp(at, "name=", 5) == 0       ? form->name
                      : strncasecmp(at, "filename=", 9) == 0 ? form->filename
                                                             : other;
        at += strcspn(at, "=;");
        if (*at == '=')
            at = read_value(at + 1, value);
    }
}

/* Base64 would pass for protein or text. */
static bool is_encoded(const char *header)
{
    return starts_with(header, strlen(header), "Content-Transfer-Encoding:") == MULTIPART_YES &&
           (strcasestr(header, "base64") || strcasestr(header, "quoted-printable"));
}

static bool end_line(multipart *form, problem *refusal)
{
    size_t size = form->line_size;
    while (size > 0 && strchr("\r \t", form->line[size - 1]))
        size--;
    form->line[size] = '\0';
    form->line_size = 0;
    if (form->place == IN_BOUNDARY_LINE) {
        form->place = IN_HEADERS;
        form->name[0] = form->filename[0] = '\0';
        return size == 0 || refuse_form(refusal, "has its boundary inside a part");
    }
    if (size == 0) {
        form->place = IN_CONTENT;
        return form->handlers->begin(form->context, form->name, form->filename, refusal);
    }
    if (!strchr(form->line, ':'))
        return refuse_form(refusal, "lacks the empty line after a part's headers");
    if (starts_with(form->line, size, "Content-Disposition:") == MULTIPART_YES)
        read_disposition(form, form->line);
    return !is_encoded(form->line) ||
           refuse_form(refusal,
                       "has a part with a transfer encoding, where the file's own bytes belong");
}

static bool read_line_byte(multipart *form, char byte, problem *refusal)
{
    if (form->opening > 0) {
        form->opening--;
        return true;
    }
    if (byte == '\n')
        return end_line(form, refusal);
    if (form->line_size == LONGEST_HEADER)
        return refuse_form(refusal, "has a header that is too long");
    form->line[form->line_size++] = byte;
    if (form->place == IN_BOUNDARY_LINE && form->line_size == 2 && memcmp(form->line, "--", 2) == 0)
        form->place = AFTER_LAST_PART;
    return true;
}

/* Where the delimiter starts, or a start of it that reaches the end of `bytes`; else `size`. */
static size_t find_delimiter(const multipart *form, const char *bytes, size_t size)
{
    /* Dashes are rare in sequences, and line ends are not. */
    size_t dash = form->delimiter[0] == '\r' ? 2 : 1, at = 0;
    while (at + dash < size) {
        const char *found = memchr(bytes + at + dash, '-', size - at - dash);
        at = (found ? (size_t)(found - bytes) : size) - dash;
        size_t common = size - at < form->delimiter_size ? size - at : form->delimiter_size;
        if (bytes[at] == form->delimiter[0] && memcmp(bytes + at, form->delimiter, common) == 0)
            return at;
        at++;
    }
    while (at < size && memcmp(bytes + at, form->delimiter, size - at) != 0)
        at++;
    return at;
}

static bool read_content(multipart *form, const char *bytes, size_t size, size_t *used,
                         problem *refusal)
{
    size_t at = form->matched ? 0 : find_delimiter(form, bytes, size);
    if (at > 0 && !form->handlers->feed(form->context, bytes, at, refusal))
        return false;
    while (at < size && form->matched < form->delimiter_size &&
           bytes[at] == form->delimiter[form->matched]) {
        at++;
        form->matched++;
    }
    *used = at;
    size_t matched = form->matched;
    if (matched < form->delimiter_size && at == size)
        return true;
    form->matched = 0;
    if (matched < form->delimiter_size)
        return form->handlers->feed(form->context, form->delimiter, matched, refusal);
    form->place = IN_BOUNDARY_LINE;
    return form->handlers->end(form->context, refusal);
}

bool multipart_feed(multipart *form, const char *bytes, size_t size, problem *refusal)
{
    while (size > 0 && form->place != AFTER_LAST_PART) {
        size_t used = 1;
        if (form->place == IN_CONTENT ? !read_content(form, bytes, size, &used, refusal)
                                      : !read_line_byte(form, *bytes, refusal))
            return false;
        bytes += used;
        size -= used;
    }
    return true;
}

bool multipart_end(const multipart *form, problem *refusal)
{
    return form->place == AFTER_LAST_PART ||
           refuse_form(refusal, "stops before its closing boundary, so it is cut short");
}
