/* Prints the words of TARGET that are specific against REFERENCE, as start, end and word.
 *
 *     cc specific_words.c $(pkg-config --cflags --libs telltale) -o specific_words
 *     ./specific_words abbab abaab
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <telltale.h>

static tt_error error;

static void check(tt_status status)
{
    if (status != TT_OK) {
        fprintf(stderr, "%s\n", error.detail);
        exit(1);
    }
}

static tt_sequences *one_record(const char *text)
{
    tt_sequences *set;
    check(tt_sequences_new(TT_ALPHABET_TEXT, &set, &error));
    check(tt_sequences_add(set, NULL, NULL, text, strlen(text), &error));
    return set;
}

static void print_occurrence(const tt_sequences *targets, tt_span span)
{
    printf("%" PRIu64 "\t%" PRIu64 "\t", span.start, span.end);
    for (uint64_t position = span.start; position < span.end; position++) {
        char letter[4];
        fwrite(letter, 1, tt_sequences_spell(targets, 0, position, position + 1, letter), stdout);
    }
    putchar('\n');
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("Usage: specific_words REFERENCE TARGET\n", stderr);
        return 2;
    }

    tt_sequences *known = one_record(argv[1]);
    tt_reference *reference; /* build it once; any number of threads may then share it */
    check(tt_reference_build(known, NULL, NULL, &reference, &error));
    tt_sequences_free(known);

    tt_sequences *targets = one_record(argv[2]);
    tt_occurrences *found;
    check(tt_scan(reference, targets, &found, &error));

    tt_cursor cursor = tt_occurrences_seek(found, 0, 0);
    for (tt_span span; tt_occurrences_next(found, &cursor, &span, 1) > 0;)
        print_occurrence(targets, span);

    tt_occurrences_free(found);
    tt_sequences_free(targets);
    tt_reference_free(reference);
    return 0;
}
