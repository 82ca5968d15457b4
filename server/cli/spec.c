/* The text of a SPEC. */
#include "server/cli/spec.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool parse_alphabet(const char *value, spec *parsed)
{
    return tt_alphabet_parse(value, &parsed->alphabet);
}

static bool parse_strands(const char *value, spec *parsed)
{
    return tt_strands_parse(value, &parsed->strands);
}

static bool parse_engine(const char *value, spec *parsed)
{
    return tt_engine_parse(value, &parsed->engine);
}

static bool parse_input(const char *value, spec *parsed)
{
    parsed->lines = strcmp(value, "lines") == 0;
    return parsed->lines;
}

static const struct spec_option {
    const char *prefix, *choices;
    bool (*parse)(const char *value, spec *parsed);
} options[] = {
    {"alphabet=", "auto, dna, protein or text", parse_alphabet},
    {"strands=", "both or forward", parse_strands},
    {"engine=", "auto, dawg or compact", parse_engine},
    {"input=", "lines", parse_input},
};

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static bool looks_like_option(const char *item)
{
    return item[strspn(item, "abcdefghijklmnopqrstuvwxyz_-")] == '=' && !strchr(item, '/') &&
           !exists(item);
}

/* `seen` has a bit for each option. */
static bool parse_option(const char *item, unsigned *seen, spec *parsed, problem *refusal)
{
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        size_t length = strlen(options[i].prefix);
        if (strncmp(item, options[i].prefix, length) != 0)
            continue;
        if (*seen & 1U << i)
            return problem_set(refusal, 400, "invalid_spec", "A reference has %s twice.",
                               options[i].prefix);
        *seen |= 1U << i;
        return options[i].parse(item + length, parsed) ||
               problem_set(refusal, 400, "invalid_spec", "In \"%s\", the value must be %s.", item,
                           options[i].choices);
    }
    return problem_set(refusal, 400, "invalid_spec",
                       "\"%s\" is neither a file nor an option of a reference. The options are "
                       "alphabet, strands, engine and input.",
                       item);
}

/* Cuts the next item off *rest. A comma belongs to a file's name where that file exists. */
static char *next_item(char **rest)
{
    char *item = *rest;
    char *first = strchrnul(item, ',');
    char *end = first;
    for (char *at = first;; at = strchrnul(at + 1, ',')) {
        char kept = *at;
        *at = '\0';
        bool found = exists(item);
        *at = kept;
        if (found)
            end = at;
        if (found || !kept)
            break;
    }
    *rest = *end ? end + 1 : NULL;
    *end = '\0';
    return item;
}

static bool parse_items(const char *text, char *rest, const char **files, spec *parsed,
                        problem *refusal)
{
    for (unsigned seen = 0; rest;) {
        char *item = next_item(&rest);
        if (!*item)
            return problem_set(refusal, 400, "invalid_spec",
                               "The reference \"%s\" has an empty file name.", text);
        if (!looks_like_option(item))
            files[parsed->file_count++] = item;
        else if (!parse_option(item, &seen, parsed, refusal))
            return false;
    }
    return parsed->file_count > 0 ||
           problem_set(refusal, 400, "invalid_spec", "The reference \"%s\" names no file.", text);
}

bool spec_parse(const char *text, spec *parsed, problem *refusal)
{
    size_t size = strlen(text) + 1, most_files = size / 2 + 1;
    const char **files = malloc(most_files * sizeof *files + size);
    *parsed = (spec){.files = files, .storage = files};
    if (!files)
        return problem_no_memory(refusal);
    char *copy = memcpy(files + most_files, text, size);
    if (parse_items(text, copy, files, parsed, refusal))
        return true;
    spec_free(parsed);
    return false;
}

void spec_free(spec *parsed)
{
    free(parsed->storage);
    *parsed = (spec){0};
}

static size_t without_suffix(const char *name, size_t length, const char *const *suffixes)
{
    for (; *suffixes; suffixes++) {
        size_t size = strlen(*suffixes);
        if (length > size && strncasecmp(name + length - size, *suffixes, size) == 0)
            return length - size;
    }
    return length;
}

const char *spec_file_stem(const char *path, size_t *length)
{
    static const char *const compressions[] = {".gz",  ".bgz",  ".bgzf", ".xz",
                                               ".zst", ".zstd", ".bz2",  NULL};
    static const char *const formats[] = {".tti", ".fa",   ".fasta", ".fas",     ".fna",  ".faa",
                                          ".ffn", ".frn",  ".fsa",   ".mfa",     ".fq",   ".fastq",
                                          ".gb",  ".gbk",  ".gbff",  ".genbank", ".embl", ".seq",
                                          ".txt", ".json", NULL};
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    *length = without_suffix(name, without_suffix(name, strlen(name), compressions), formats);
    return name;
}
