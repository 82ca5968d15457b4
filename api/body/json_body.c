#include "api/body/json_body.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/body/fields.h"

/* A request is three levels deep. jansson recurses, so there is a bound even with no limit. */
enum { DEEPEST = 256 };

/* What jansson takes: an empty object is the dearest token, and a string is held several times. */
enum { BYTES_PER_TOKEN = 256, COPIES_OF_TEXT = 4 };

#define SHAPE "{\"targets\":[\"ACGT\",{\"id\":\"x\",\"sequence\":\"ACGT\"}]}"

static bool claim_up_to(json_body *json, uint64_t bytes, problem *refusal)
{
    if (bytes <= json->claimed)
        return true;
    if (!memory_claim(&json->options->memory, bytes - json->claimed, refusal))
        return false;
    json->claimed = bytes;
    return true;
}

static bool count_token(json_body *json, char byte, problem *refusal)
{
    const request_limits *limits = &json->options->limits;
    uint64_t deepest = limits->max_json_depth - 1 < DEEPEST ? limits->max_json_depth : DEEPEST;
    bool opens = byte == '[' || byte == '{';
    json->in_string = byte == '"';
    json->depth += opens;
    json->depth -= (byte == ']' || byte == '}') && json->depth > 0;
    json->tokens += opens || byte == ',' || byte == ':';
    if (json->depth > deepest)
        return problem_set(refusal, 413, "json_too_deep",
                           "The JSON is nested more than %" PRIu64
                           " levels deep (--max-json-depth). It should look like " SHAPE ".",
                           deepest);
    return true;
}

static bool measure(json_body *json, const char *text, size_t size, problem *refusal)
{
    for (size_t i = 0; i < size; i++) {
        if (json->in_string) {
            json->in_string = json->escaped || text[i] != '"';
            json->escaped = !json->escaped && text[i] == '\\';
        } else if (!count_token(json, text[i], refusal)) {
            return false;
        }
    }
    return true;
}

static bool keep(json_body *json, const char *text, size_t size, problem *refusal)
{
    if (json->size + size > json->capacity) {
        size_t capacity = json->size + size + json->capacity;
        if (!claim_up_to(json, capacity, refusal))
            return false;
        char *grown = realloc(json->text, capacity);
        if (!grown)
            return problem_no_memory(refusal);
        json->text = grown;
        json->capacity = capacity;
    }
    memcpy(json->text + json->size, text, size);
    json->size += size;
    return true;
}

bool json_body_feed(json_body *json, const char *text, size_t size, problem *refusal)
{
    uint64_t most = json->options->limits.max_json, room = most ? most - json->size : SIZE_MAX;
    if (!measure(json, text, size < room ? size : room, refusal))
        return false;
    if (size > room)
        return problem_set(refusal, 413, "json_too_large",
                           "The JSON is larger than %" PRIu64
                           " bytes (--max-json). Send large inputs as FASTA, which has a higher "
                           "limit and is read faster.",
                           most);
    return keep(json, text, size, refusal);
}

/* One of the two lists, on its way to the reader. */
typedef struct listing {
    const char *field;
    tt_side side;
    size_t rank; /* of the item at hand */
    tt_reader *reader;
    tt_error *error;
    problem *refusal;
} listing;

static bool refuse_item(const listing *list, const char *fault, const char *field)
{
    return problem_set(list->refusal, 400, "invalid_json_shape",
                       "Item %zu of \"%s\" %s \"%.60s\". An item is a string, or an object with a "
                       "\"sequence\" and perhaps an \"id\" and a \"sample\", all strings.",
                       list->rank, list->field, fault, field);
}

/* A name ends up in lines of BED and TSV, which a tab or a line end would break. */
static bool read_name(const listing *list, json_t *item, const char *field, char digits[24],
                      const char **name)
{
    json_t *value = json_object_get(item, field);
    *name = json_string_value(value);
    if (json_is_integer(value)) {
        snprintf(digits, 24, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        *name = digits;
    }
    if (!*name)
        return !value || json_is_null(value) || refuse_item(list, "has no string as its", field);
    for (const char *at = *name; *at; at++)
        if ((unsigned char)*at < ' ')
            return problem_set(list->refusal, 422, "invalid_id",
                               "Item %zu of \"%s\" has a tab, a line end or another control "
                               "character in its \"%s\". Remove it.",
                               list->rank, list->field, field);
    return true;
}

static bool read_item(const listing *list, json_t *item)
{
    const char *field, *id, *sample;
    json_t *value, *sequence = json_is_object(item) ? json_object_get(item, "sequence") : item;
    json_object_foreach (item, field, value) {
        if (strcmp(field, "sequence") != 0 && strcmp(field, "id") != 0 &&
            strcmp(field, "sample") != 0)
            return refuse_item(list, "has the unknown field", field);
    }
    if (!json_is_string(sequence))
        return refuse_item(list, "has no string as its", "sequence");
    char id_digits[24], sample_digits[24];
    return read_name(list, item, "id", id_digits, &id) &&
           read_name(list, item, "sample", sample_digits, &sample) &&
           tt_reader_add(list->reader, list->side, sample, id, json_string_value(sequence),
                         json_string_length(sequence), list->error) == TT_OK;
}

static bool read_list(listing *list, json_t *document)
{
    json_t *items = json_object_get(document, list->field);
    if (!items)
        return problem_set(list->refusal, 400, "invalid_json_shape",
                           "The JSON must be an object with a \"%s\" field, such as "
                           "{\"%s\":[\"ACGT\",{\"id\":\"x\",\"sequence\":\"ACGT\"}]}.",
                           list->field, list->field);
    list->rank = 1;
    if (!json_is_array(items))
        return read_item(list, items);
    for (; list->rank <= json_array_size(items); list->rank++)
        if (!read_item(list, json_array_get(items, list->rank - 1)))
            return false;
    return true;
}

static bool read_document(json_t *document, body_role role, listing *list)
{
    const char *field;
    json_t *value;
    json_object_foreach (document, field, value) {
        if (!field_side(role, field, &list->side))
            return refuse_field(list->refusal, role, "JSON field", field);
    }
    static const char *const fields[] = {"reference", "targets"};
    for (size_t i = 0; i < 2; i++) {
        list->field = fields[i];
        if (field_side(role, fields[i], &list->side) && !read_list(list, document))
            return false;
    }
    return true;
}

static bool refuse_syntax(const json_error_t *fault, problem *refusal)
{
    if (json_error_code(fault) == json_error_out_of_memory || fault->line < 1)
        return problem_no_memory(refusal);
    /* For a zero, jansson's own words name a flag of its parser. */
    bool zero = json_error_code(fault) == json_error_null_character;
    problem_set(refusal, 400, "invalid_json",
                "Line %d, column %d: the JSON is not valid: %s. It should look like " SHAPE ".",
                fault->line, fault->column, zero ? "a string holds \\u0000" : fault->text);
    refusal->line = (uint64_t)fault->line;
    return false;
}

bool json_body_read(json_body *json, body_role role, tt_reader *reader, tt_error *error,
                    problem *refusal)
{
    if (!claim_up_to(json,
                     json->capacity + json->size * COPIES_OF_TEXT + json->tokens * BYTES_PER_TOKEN,
                     refusal))
        return false;
    json_error_t fault;
    json_t *document = json_loadb(json->text, json->size, JSON_REJECT_DUPLICATES, &fault);
    json_body_clear(json);
    if (!document)
        return refuse_syntax(&fault, refusal);
    bool read = read_document(document, role,
                              &(listing){.reader = reader, .error = error, .refusal = refusal});
    json_decref(document);
    return read;
}

void json_body_clear(json_body *json)
{
    free(json->text);
    *json = (json_body){.options = json->options, .claimed = json->claimed};
}
