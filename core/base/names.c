/* The version, and the names of alphabets, strands and engines. */
#include <string.h>
#include <telltale.h>

static const char *const alphabets[] = {"auto", "dna", "protein", "text", NULL};
static const char *const strand_choices[] = {"auto", "forward", "both", NULL};
static const char *const engines[] = {"auto", "dawg", "compact", NULL};

static int find_name(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return -1;
}

const char *tt_version(void)
{
    return TT_VERSION;
}

const char *tt_alphabet_name(tt_alphabet alphabet)
{
    return alphabets[alphabet];
}

const char *tt_strands_name(tt_strands strands)
{
    return strand_choices[strands];
}

const char *tt_engine_name(tt_engine engine)
{
    return engines[engine];
}

bool tt_alphabet_parse(const char *name, tt_alphabet *alphabet)
{
    int found = find_name(alphabets, name);
    if (found >= 0)
        *alphabet = (tt_alphabet)found;
    return found >= 0;
}

bool tt_strands_parse(const char *name, tt_strands *strands)
{
    int found = find_name(strand_choices, name);
    if (found >= 0)
        *strands = (tt_strands)found;
    return found >= 0;
}

bool tt_engine_parse(const char *name, tt_engine *engine)
{
    int found = find_name(engines, name);
    if (found >= 0)
        *engine = (tt_engine)found;
    return found >= 0;
}
