/* Usage: bench-read FILE. Reads all of a DNA file into memory, and prints its records and length.
 */
#include <inttypes.h>
#include <stdio.h>
#include <telltale.h>

int main(int argc, char **argv)
{
    if (argc != 2)
        return 2;
    tt_sequences *sequences = NULL;
    tt_error error;
    if (tt_sequences_read(argv[1], TT_ALPHABET_DNA, &sequences, &error) != TT_OK) {
        fprintf(stderr, "%s\n", error.detail);
        return 1;
    }
    printf("%zu %" PRIu64 "\n", tt_sequences_count(sequences), tt_sequences_length(sequences));
    tt_sequences_free(sequences);
    return 0;
}
