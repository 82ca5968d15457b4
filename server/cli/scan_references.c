#include "server/cli/scan_references.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/reference_name.h"
#include "api/text.h"
#include "server/cli/input_file.h"

typedef struct given_reference {
    char name[NAME_MAX + 1];
    spec spec;
    tt_reference *reference;
} given_reference;

/* Stores the NAME of NAME=SPEC, if `text` has one, and returns the SPEC. A file may have "=" in
 * its name. */
static const char *take_name(const char *text, given_reference *source)
{
    char first_file[PATH_MAX];
    snprintf(first_file, sizeof first_file, "%.*s", (int)strcspn(text, ","), text);
    size_t size = strcspn(text, "=");
    snprintf(source->name, sizeof source->name, "%.*s", (int)size, text);
    problem ignored;
    if (text[size] && reference_name_check(source->name, &ignored) && access(first_file, F_OK) != 0)
        return text + size + 1;
    source->name[0] = '\0';
    return text;
}

static bool parse_source(const char *text, const query *asked, given_reference *source,
                         problem *refusal)
{
    spec *parsed = &source->spec;
    if (!spec_parse(take_name(text, source), parsed, refusal))
        return false;
    if (!source->name[0]) {
        size_t size;
        const char *stem = spec_file_stem(input_file_sample_name(parsed->files, 1, 0), &size);
        snprintf(source->name, sizeof source->name, "%.*s", (int)size, stem);
        text_repair(source->name);
    }
    if (parsed->alphabet == TT_ALPHABET_AUTO)
        parsed->alphabet = asked->alphabet;
    if (parsed->strands == TT_STRANDS_DEFAULT)
        parsed->strands = asked->strands;
    if (parsed->engine == TT_ENGINE_AUTO)
        parsed->engine = asked->engine;
    return true;
}

/* A union takes each member once, as the route does. */
static bool names_a_new_reference(const given_flag *flags, size_t which)
{
    for (size_t i = 0; i < which; i++)
        if (flags[i].flag == flags[which].flag && strcmp(flags[i].value, flags[which].value) == 0)
            return false;
    return strcmp(flags[which].flag->name, "reference") == 0;
}

bool scan_references_parse(scan_references *self, const arguments *given, const query *asked,
                           problem *refusal)
{
    if (!arguments_value(given, "reference"))
        return problem_set(refusal, 400, "usage", "Name a reference, as in --reference genome.fa.");
    self->members = calloc(given->flag_count, sizeof *self->members);
    self->sources = calloc(given->flag_count, sizeof *self->sources);
    if (!self->members || !self->sources)
        return problem_no_memory(refusal);
    for (size_t i = 0; i < given->flag_count; i++)
        if (names_a_new_reference(given->flags, i) &&
            !parse_source(given->flags[i].value, asked, &self->sources[self->count++], refusal))
            return false;
    return true;
}

size_t scan_references_count_stdin(const scan_references *self)
{
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++)
        count +=
            input_files_count_stdin(self->sources[i].spec.files, self->sources[i].spec.file_count);
    return count;
}

bool scan_references_load(scan_references *self, console *terminal, problem *refusal)
{
    /* A mistyped name is reported before any long build. */
    for (size_t i = 0; i < self->count; i++) {
        const spec *source = &self->sources[i].spec;
        uint64_t size;
        if (!input_files_measure(source->files, source->file_count, &size, refusal))
            return false;
    }
    for (size_t i = 0; i < self->count; i++) {
        given_reference *source = &self->sources[i];
        if (!console_load(terminal, &source->spec, self->bytes, &source->reference, refusal))
            return false;
        self->members[i] = (named_reference){source->name, source->reference};
        self->bytes += tt_reference_describe(source->reference)->bytes;
    }
    return true;
}

void scan_references_free(scan_references *self)
{
    for (size_t i = 0; i < self->count; i++) {
        spec_free(&self->sources[i].spec);
        tt_reference_free(self->sources[i].reference);
    }
    free(self->sources);
    free(self->members);
}
