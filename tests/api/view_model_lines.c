/* The line formats, as the JSON answer's rows printed another way. */
#include <stdio.h>
#include <string.h>

#include "tests/api/view_model.h"

static const char *const column_names[][7] = {
    [VIEW_OCCURRENCES] = {"id", "sample", "start", "end", "word"},
    [VIEW_REGIONS] = {"id", "sample", "start", "end", "occurrences", "sequence"},
    [VIEW_WORDS] = {"word", "length", "count", "records", "samples"},
    [VIEW_SUMMARY] = {"id", "sample", "length", "count", "regions", "covered"},
};

static bool is_letters(const char *name)
{
    return strcmp(name, "word") == 0 || strcmp(name, "sequence") == 0;
}

static bool has_column(const query *asked, const char *name, bool names_samples)
{
    if (strcmp(name, "sample") == 0)
        return names_samples && asked->format != FORMAT_BED;
    if (strcmp(name, "length") == 0)
        return asked->view == VIEW_SUMMARY || !asked->spell;
    if (asked->format == FORMAT_BED && strcmp(name, "occurrences") == 0)
        return asked->spell;
    if (asked->format == FORMAT_BED && strcmp(name, "sequence") == 0)
        return false;
    return asked->spell || !is_letters(name);
}

/* Random text has spaces, quotes and backslashes, but no signs or control characters. */
static void print_field(FILE *out, const query *asked, const char *before, json_t *row,
                        const char *name)
{
    json_t *value = json_object_get(row, name);
    const char *text = json_string_value(value);
    fputs(before, out);
    if (!text) {
        fprintf(out, "%lld", json_integer_value(value));
        return;
    }
    if (asked->format == FORMAT_TSV && *text && strchr("\"", text[strspn(text, " ")]))
        fputc('\'', out);
    for (; *text; text++)
        fprintf(out, *text == '\\' ? "\\%c" : "%c", *text);
}

static void print_fasta(FILE *out, const query *asked, json_t *row, bool names_samples)
{
    if (asked->view == VIEW_WORDS) {
        print_field(out, asked, ">word", row, "rank");
        print_field(out, asked, " count=", row, "count");
        print_field(out, asked, " records=", row, "records");
        print_field(out, asked, " samples=", row, "samples");
    } else {
        print_field(out, asked, ">", row, "id");
        print_field(out, asked, ":", row, "start");
        print_field(out, asked, "-", row, "end");
        if (names_samples)
            print_field(out, asked, " sample=", row, "sample");
    }
    print_field(out, asked, "\n", row, asked->view == VIEW_REGIONS ? "sequence" : "word");
}

/* A NULL row is the header. */
static void print_row(FILE *out, const query *asked, json_t *row, bool names_samples)
{
    json_t *shown = json_object();
    for (const char *const *name = column_names[asked->view]; *name; name++) {
        if (!has_column(asked, *name, names_samples))
            continue;
        const char *tab = json_object_size(shown) ? "\t" : "";
        json_object_set(shown, *name, row ? json_object_get(row, *name) : json_null());
        if (!row)
            fprintf(out, "%s%s", tab, *name);
        else if (asked->format == FORMAT_TSV || asked->format == FORMAT_BED)
            print_field(out, asked, tab, row, *name);
    }
    if (asked->format == FORMAT_NDJSON)
        json_dumpf(shown, out, JSON_COMPACT);
    if (asked->format == FORMAT_FASTA)
        print_fasta(out, asked, row, names_samples);
    fputc('\n', out);
    json_decref(shown);
}

char *model_lines(const query *asked, json_t *json, bool names_samples)
{
    char *text;
    size_t size, i, j;
    FILE *out = open_memstream(&text, &size);
    json_t *target, *row;
    if (asked->format == FORMAT_TSV)
        print_row(out, asked, NULL, names_samples);
    json_array_foreach (json_object_get(json, view_name(asked->view)), i, row) {
        print_row(out, asked, row, names_samples);
    }
    json_array_foreach (json_object_get(json, "targets"), i, target) {
        if (asked->view == VIEW_SUMMARY)
            print_row(out, asked, target, names_samples);
        else
            json_array_foreach (json_object_get(target, view_name(asked->view)), j, row) {
                json_object_set(row, "id", json_object_get(target, "id"));
                json_object_set(row, "sample", json_object_get(target, "sample"));
                print_row(out, asked, row, names_samples);
            }
    }
    fclose(out);
    return text;
}
