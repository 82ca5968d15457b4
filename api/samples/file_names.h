/* The files of one sequencing library, known by their names: they differ only in the read (_R1, _2)
 * or the lane (_L001). Each file is judged as it comes, since an upload cannot be read ahead. */
#ifndef API_BODY_PAIRS_H
#define API_BODY_PAIRS_H

#include <telltale.h>

enum { SAMPLE_NAME_SIZE = 256 };

/* The name without its folders, its suffixes and those marks. False if it has no mark. A bare _1 or
 * _2 marks only a FASTQ file, because assemblies are often numbered so. */
TT_MUST_CHECK bool pair_stem(const char *file, char stem[SAMPLE_NAME_SIZE]);

/* The same for a FASTQ file that ends in any other number, which suggests that _1 and _2 of that
 * stem are two of a series, and no pair. */
TT_MUST_CHECK bool series_stem(const char *file, char stem[SAMPLE_NAME_SIZE]);

/* The files seen so far. Starts as {0}. */
typedef struct pair_finder {
    void *files;
} pair_finder;

/* About what it takes for each file. */
enum { PAIR_FINDER_BYTES = 2 * SAMPLE_NAME_SIZE };

/* Names the sample of the next file, or leaves `sample` empty if the file stands alone. A name that
 * comes a second time, as from another run, begins a second sample. False for lack of memory. */
TT_MUST_CHECK bool pair_finder_name(pair_finder *finder, const char *file,
                                    char sample[SAMPLE_NAME_SIZE]);

void pair_finder_clear(pair_finder *finder);

#endif
