/* The table of formats, and choosing one by the Accept header. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/query.h"

#define SPAN_VIEWS (VIEW_BIT(VIEW_OCCURRENCES) | VIEW_BIT(VIEW_REGIONS))
#define ROW_VIEWS (SPAN_VIEWS | VIEW_BIT(VIEW_WORDS))

const format_spec format_specs[FORMAT_COUNT + 1] = {
    [FORMAT_JSON] = {"json", "application/json", TARGET_VIEWS | VIEW_BIT(VIEW_AUTOMATON)},
    [FORMAT_NDJSON] = {"ndjson", "application/x-ndjson", ROW_VIEWS},
    [FORMAT_TSV] = {"tsv", "text/tab-separated-values; charset=utf-8",
                    ROW_VIEWS | VIEW_BIT(VIEW_SUMMARY)},
    [FORMAT_BED] = {"bed", "text/x-bed; charset=utf-8", SPAN_VIEWS},
    [FORMAT_FASTA] = {"fasta", "text/x-fasta; charset=utf-8", ROW_VIEWS},
    [FORMAT_DOT] = {"dot", "text/vnd.graphviz; charset=utf-8",
                    VIEW_BIT(VIEW_TRIE) | VIEW_BIT(VIEW_AUTOMATON)},
};

/* How well a media range such as `text/x-bed;q=0.5` likes a type. */
typedef struct liking {
    int precision; /* 0: it does not match; 1: any type; 2: any subtype; 3: the type itself */
    double quality;
} liking;

static int precision_of(const char *range, const char *type)
{
    size_t size = strcspn(range, ",; \t"), slash = strcspn(type, "/");
    if (size == strcspn(type, ";") && strncasecmp(range, type, size) == 0)
        return 3;
    if (size == slash + 2 && strncasecmp(range, type, slash + 1) == 0 && range[slash + 1] == '*')
        return 2;
    return size == 3 && strncmp(range, "*/*", size) == 0;
}

static double quality_of(const char *range)
{
    for (range += strcspn(range, ",;"); *range == ';'; range += strcspn(range, ",;")) {
        range += 1 + strspn(range + 1, " \t");
        if (strncasecmp(range, "q=", 2) == 0)
            return strtod(range + 2, NULL);
    }
    return 1;
}

/* The most precise range that matches decides. */
static liking liking_for(const char *accept, const char *type)
{
    liking best = {0, 0};
    for (const char *range = accept; *range; range += strcspn(range, ",")) {
        range += strspn(range, ", \t");
        int precision = precision_of(range, type);
        if (precision > best.precision)
            best = (liking){precision, quality_of(range)};
    }
    return best;
}

answer_format format_accepted(view which, const char *accept)
{
    answer_format chosen = FORMAT_JSON;
    liking best = {0, 0};
    for (answer_format format = FORMAT_JSON; accept && format < FORMAT_COUNT; format++) {
        if (!(format_specs[format].views & VIEW_BIT(which)))
            continue;
        liking liked = liking_for(accept, format_specs[format].content_type);
        bool ties = liked.quality == best.quality && liked.quality > 0;
        if (liked.quality > best.quality || (ties && liked.precision > best.precision)) {
            best = liked;
            chosen = format;
        }
    }
    return chosen;
}
