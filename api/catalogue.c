#include "api/catalogue.h"

#include <ctype.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/text.h"

/* One reference, counted by its entry and by each loan. It starts life inside its arrival, so that
 * publishing cannot fail. */
typedef struct edition {
    catalogue *owner;
    char name[REFERENCE_NAME_SIZE];
    tt_reference *reference;
    atomic_size_t users;
} edition;

struct arrival {
    edition made; /* first, so that freeing it frees the arrival */
    _Atomic double done;
    atomic_bool called_off;
};

typedef struct entry {
    struct entry *next;
    char name[REFERENCE_NAME_SIZE];
    edition *current; /* these two may be NULL */
    arrival *coming;
    problem failure; /* of the latest arrival; its status is 0 if there was none */
} entry;

struct catalogue {
    pthread_mutex_t lock;
    entry *first; /* in the order in which they came */
    void (*freed)(void *context, uint64_t bytes);
    void *context;
};

catalogue *catalogue_new(void (*freed)(void *context, uint64_t bytes), void *context)
{
    catalogue *references = malloc(sizeof *references);
    if (references)
        *references = (catalogue){PTHREAD_MUTEX_INITIALIZER, NULL, freed, context};
    return references;
}

void catalogue_free(catalogue *references)
{
    while (references && references->first)
        catalogue_remove(references, references->first->name);
    free(references);
}

bool reference_name_check(const char *name, problem *refusal)
{
    size_t size = 0;
    while (isalnum((unsigned char)name[size]) ||
           (size > 0 && name[size] && strchr("._-", name[size])))
        size++;
    if (size > 0 && size < REFERENCE_NAME_SIZE && name[size] == '\0')
        return true;
    return problem_set(refusal, 400, "invalid_name",
                       "\"%.80s\" cannot name a reference. A name is a letter or a digit, then up "
                       "to 63 letters, digits, dots, dashes or underscores.",
                       name);
}

/* Never under the lock, since freeing a genome takes a while. */
static void let_go(edition *used)
{
    if (!used || atomic_fetch_sub(&used->users, 1) > 1)
        return;
    uint64_t bytes = tt_reference_describe(used->reference)->bytes;
    tt_reference_free(used->reference);
    used->owner->freed(used->owner->context, bytes);
    free(used);
}

/* The link to the entry of that name, or the NULL that ends the list. */
static entry **place_of(catalogue *references, const char *name, size_t size)
{
    entry **place = &references->first;
    while (*place && (strncmp((*place)->name, name, size) != 0 || (*place)->name[size]))
        place = &(*place)->next;
    return place;
}

static entry *find(catalogue *references, const char *name, size_t size, problem *refusal)
{
    entry *found = *place_of(references, name, size);
    if (found)
        return found;
    char known[800] = "";
    const entry *other = references->first;
    for (; other && strlen(known) + REFERENCE_NAME_SIZE + 2 < sizeof known; other = other->next)
        text_append(known, sizeof known, "%s%s", known[0] ? ", " : "", other->name);
    problem_set(refusal, 404, "unknown_reference", "There is no reference \"%.*s\". %s%s%s.",
                size < 80 ? (int)size : 80, name,
                known[0] ? "The references are: " : "None is loaded", known,
                other ? ", and more that GET /v1/references lists" : "");
    return NULL;
}

/* ---- Using references ---- */

static bool refuse_unavailable(const entry *named, problem *refusal)
{
    if (named->coming)
        return problem_set(refusal, 503, "loading",
                           "The reference \"%s\" is still loading (%.0f%%). Try again shortly.",
                           named->name, 100 * atomic_load(&named->coming->done));
    return problem_set(refusal, 422, "reference_failed",
                       "The reference \"%s\" could not be built: %s", named->name,
                       named->failure.detail);
}

static void add_member(loan *borrowed, edition *used)
{
    for (size_t i = 0; i < borrowed->count; i++)
        if (borrowed->editions[i] == used)
            return;
    atomic_fetch_add(&used->users, 1);
    borrowed->editions[borrowed->count] = used;
    borrowed->members[borrowed->count++] = (named_reference){used->name, used->reference};
}

static bool add_members(catalogue *references, const char *names, loan *borrowed, problem *refusal)
{
    do {
        size_t size = strcspn(names, ",");
        const entry *named = find(references, names, size, refusal);
        if (!named)
            return false;
        if (!named->current)
            return refuse_unavailable(named, refusal);
        add_member(borrowed, named->current);
        names += size;
    } while (*names++);
    return true;
}

bool catalogue_borrow(catalogue *references, const char *names, loan *borrowed, problem *refusal)
{
    size_t most = 1;
    for (const char *letter = names; *letter; letter++)
        most += *letter == ',';
    borrowed->count = 0;
    borrowed->members = malloc(most * sizeof(named_reference));
    borrowed->editions = malloc(most * sizeof(edition *));
    if (!borrowed->members || !borrowed->editions) {
        loan_return(borrowed);
        return problem_no_memory(refusal);
    }
    pthread_mutex_lock(&references->lock);
    bool lent = add_members(references, names, borrowed, refusal);
    pthread_mutex_unlock(&references->lock);
    if (!lent)
        loan_return(borrowed);
    return lent;
}

void loan_return(loan *borrowed)
{
    for (size_t i = 0; i < borrowed->count; i++)
        let_go(borrowed->editions[i]);
    free(borrowed->members);
    free(borrowed->editions);
    *borrowed = (loan){0};
}

bool catalogue_alphabet(catalogue *references, const char *name, tt_alphabet *alphabet)
{
    pthread_mutex_lock(&references->lock);
    const entry *named = *place_of(references, name, strlen(name));
    bool available = named && named->current;
    if (available)
        *alphabet = tt_reference_describe(named->current->reference)->alphabet;
    pthread_mutex_unlock(&references->lock);
    return available;
}

static json_t *describe_reference(const tt_reference *reference)
{
    const tt_reference_info *info = tt_reference_describe(reference);
    return json_pack("{s:s, s:s, s:s, s:s, s:I, s:I, s:I}", "digest", info->digest, "alphabet",
                     tt_alphabet_name(info->alphabet), "strands", tt_strands_name(info->strands),
                     "engine", tt_engine_name(info->engine), "records", (json_int_t)info->records,
                     "length", (json_int_t)info->length, "bytes", (json_int_t)info->bytes);
}

static json_t *describe(const entry *named)
{
    const char *status = named->coming ? "loading" : named->failure.status ? "failed" : "ready";
    json_t *details = json_pack("{s:s, s:s, s:b}", "name", named->name, "status", status,
                                "available", named->current != NULL);
    int failed = 0;
    if (named->current)
        failed = json_object_update_new(details, describe_reference(named->current->reference));
    if (named->coming)
        failed |=
            json_object_set_new(details, "progress", json_real(atomic_load(&named->coming->done)));
    else if (named->failure.status)
        failed |= json_object_set_new(details, "error", problem_json(&named->failure));
    if (failed)
        json_decref(details);
    return failed ? NULL : details;
}

json_t *catalogue_describe(catalogue *references, const char *name, problem *refusal)
{
    pthread_mutex_lock(&references->lock);
    const entry *named = find(references, name, strlen(name), refusal);
    json_t *details = named ? describe(named) : NULL;
    pthread_mutex_unlock(&references->lock);
    if (named && !details)
        problem_no_memory(refusal);
    return details;
}

json_t *catalogue_list(catalogue *references)
{
    json_t *list = json_array();
    int failed = 0;
    pthread_mutex_lock(&references->lock);
    for (const entry *named = references->first; named; named = named->next)
        failed |= json_array_append_new(list, describe(named));
    pthread_mutex_unlock(&references->lock);
    if (failed)
        json_decref(list);
    return failed ? NULL : json_pack("{s:o}", "references", list);
}

/* ---- Changing them ---- */

static bool attach(catalogue *references, arrival *coming, problem *refusal)
{
    const char *name = coming->made.name;
    entry **place = place_of(references, name, strlen(name));
    if (*place && (*place)->coming)
        return problem_set(refusal, 409, "already_loading",
                           "The reference \"%s\" is being built. Wait until its status is no "
                           "longer \"loading\", or DELETE it.",
                           name);
    if (!*place && !(*place = calloc(1, sizeof(entry))))
        return problem_no_memory(refusal);
    memcpy((*place)->name, name, REFERENCE_NAME_SIZE);
    (*place)->coming = coming;
    return true;
}

bool catalogue_expect(catalogue *references, const char *name, arrival **coming, problem *refusal)
{
    if (!reference_name_check(name, refusal))
        return false;
    arrival *made = calloc(1, sizeof *made);
    if (!made)
        return problem_no_memory(refusal);
    made->made.owner = references;
    snprintf(made->made.name, REFERENCE_NAME_SIZE, "%s", name);
    pthread_mutex_lock(&references->lock);
    bool attached = attach(references, made, refusal);
    pthread_mutex_unlock(&references->lock);
    if (attached)
        *coming = made;
    else
        free(made);
    return attached;
}

const char *arrival_name(const arrival *coming)
{
    return coming->made.name;
}

void arrival_report(arrival *coming, double done)
{
    atomic_store(&coming->done, done);
}

bool arrival_wanted(const arrival *coming)
{
    return !atomic_load(&coming->called_off);
}

/* NULL if the arrival was called off. */
static entry **place_awaiting(const arrival *coming)
{
    entry **place = place_of(coming->made.owner, coming->made.name, strlen(coming->made.name));
    return *place && (*place)->coming == coming ? place : NULL;
}

bool arrival_publish(arrival *coming, tt_reference *reference)
{
    edition *made = &coming->made, *unused = made;
    catalogue *references = made->owner;
    made->reference = reference;
    atomic_store(&made->users, 1);
    pthread_mutex_lock(&references->lock);
    entry **place = place_awaiting(coming);
    if (place) {
        unused = (*place)->current;
        (*place)->current = made;
        (*place)->coming = NULL;
        (*place)->failure.status = 0;
    }
    pthread_mutex_unlock(&references->lock);
    bool replaced = place && unused;
    let_go(unused);
    return replaced;
}

void arrival_abandon(arrival *coming, const problem *failure)
{
    catalogue *references = coming->made.owner;
    pthread_mutex_lock(&references->lock);
    entry **place = place_awaiting(coming);
    if (place) {
        entry *named = *place;
        named->coming = NULL;
        if (failure)
            named->failure = *failure;
        if (!named->current && !named->failure.status) {
            *place = named->next;
            free(named);
        }
    }
    pthread_mutex_unlock(&references->lock);
    free(coming);
}

void catalogue_remove(catalogue *references, const char *name)
{
    pthread_mutex_lock(&references->lock);
    entry **place = place_of(references, name, strlen(name)), *named = *place;
    if (named) {
        *place = named->next;
        if (named->coming)
            atomic_store(&named->coming->called_off, true);
    }
    pthread_mutex_unlock(&references->lock);
    if (named)
        let_go(named->current);
    free(named);
}
