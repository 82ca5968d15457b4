#include "core/result/stretch.h"

#include <string.h>

enum { STRIDE = 32 };

uint64_t stretch_common(const letters *text, const stretch *one, const stretch *two)
{
    uint64_t most = one->length < two->length ? one->length : two->length, common = 0;
    if (!one->reversed && !two->reversed) {
        const char *bytes = text->data;
        size_t width = letter_width(text->alphabet);
        while (common + STRIDE <= most &&
               memcmp(bytes + (one->position + common) * width,
                      bytes + (two->position + common) * width, STRIDE * width) == 0)
            common += STRIDE;
    }
    while (common < most && stretch_letter(text, one, common) == stretch_letter(text, two, common))
        common++;
    return common;
}

int stretch_compare(const letters *text, const stretch *one, const stretch *two)
{
    uint64_t common = stretch_common(text, one, two);
    if (common == one->length || common == two->length)
        return (one->length > two->length) - (one->length < two->length);
    return stretch_letter(text, one, common) < stretch_letter(text, two, common) ? -1 : 1;
}
