#include "server/log.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdarg.h>
#include <string.h>
#include <time.h>

#include "api/text.h"
#include "server/work/clock.h"

enum { LINE_SIZE = 4096 };

static log_format chosen;

void log_choose(log_format format)
{
    chosen = format;
}

typedef struct timestamp {
    char text[32];
} timestamp;

static timestamp timestamp_now(void)
{
    struct timespec now;
    struct tm calendar;
    timestamp made;
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(made.text, sizeof made.text, "%FT%T", gmtime_r(&now.tv_sec, &calendar));
    text_append(made.text, sizeof made.text, ".%03ldZ", now.tv_nsec / 1000000);
    return made;
}

static void write_json(json_t *entry)
{
    char line[LINE_SIZE];
    size_t size = json_dumpb(entry, line, sizeof line - 1, JSON_COMPACT | JSON_REAL_PRECISION(9));
    json_decref(entry);
    if (size == 0 || size >= sizeof line)
        return;
    line[size] = '\n';
    fwrite(line, 1, size + 1, stderr);
}

void log_message(const char *level, const char *format, ...)
{
    char message[1500];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_make_printable(message);
    timestamp now = timestamp_now();
    if (chosen == LOG_JSON)
        write_json(
            json_pack("{s:s, s:s, s:s}", "time", now.text, "level", level, "message", message));
    else
        fprintf(stderr, "%s %s %s\n", now.text, level, message);
}

/* Copies what fits, spelled as in a URL, so that a client's words are always one plain field. */
static void copy_escaped(char *to, size_t capacity, const char *text)
{
    size_t used = 0;
    for (; *text && used + 4 <= capacity; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte > ' ' && byte < 0x7F && byte != '%' && byte != '"')
            to[used++] = *text;
        else
            used += (size_t)snprintf(to + used, 4, "%%%02X", byte);
    }
    to[used] = '\0';
}

void log_request(const request_record *done)
{
    if (chosen == LOG_NONE)
        return;
    char method[20], path[200], line[LINE_SIZE];
    copy_escaped(method, sizeof method, done->method);
    copy_escaped(path, sizeof path, done->path);
    timestamp now = timestamp_now();
    if (chosen == LOG_JSON) {
        write_json(json_pack(
            "{s:s, s:s, s:s, s:s, s:s, s:s, s:i, s:s*, s:I, s:I, s:f}", "time", now.text, "level",
            "info", "request_id", done->id, "client", done->client, "method", method, "path", path,
            "status", (int)done->status, "code", done->code, "received", (json_int_t)done->received,
            "sent", (json_int_t)done->sent, "seconds", clock_seconds(done->duration)));
        return;
    }
    snprintf(line, sizeof line,
             "%s info %s %s %u%s%s request_id=%s client=%s received=%" PRIu64 " sent=%" PRIu64
             " seconds=%" PRIu64 ".%06" PRIu64 "\n",
             now.text, method, path, done->status, done->code ? " code=" : "",
             done->code ? done->code : "", done->id, done->client, done->received, done->sent,
             done->duration / SECOND, done->duration % SECOND);
    fputs(line, stderr);
}
