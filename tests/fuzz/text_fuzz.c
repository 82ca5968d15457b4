/* Encodings, recognition, and the FASTA, FASTQ, GenBank, EMBL and bare parsers. */
#include <stdlib.h>

#include "tests/fuzz/chunking.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    body_options options = options_for(data, size);
    free(read_both_ways(&options, data, size));
    return 0;
}
