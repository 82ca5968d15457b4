#include "core/read/collect/id_table.h"

#include <string.h>

#include "core/sequence/set.h"

/* Ids hashed, and their slots fetched, before any of them is looked up. */
enum { GROUP = 32 };

static uint64_t *home_slot(const block *slots, uint64_t fingerprint)
{
    return (uint64_t *)slots->data + (fingerprint >> 1 & (slots->size / sizeof fingerprint - 1));
}

/* The slot that holds `fingerprint`, or the empty one where it belongs. */
static uint64_t *slot_for(const block *slots, uint64_t fingerprint)
{
    uint64_t *first = slots->data, *slot = home_slot(slots, fingerprint);
    while (*slot && *slot != fingerprint)
        if (++slot == first + slots->size / sizeof *slot)
            slot = first;
    return slot;
}

static bool reserve(id_table *table, size_t count)
{
    size_t capacity = 8;
    while (capacity < 2 * count)
        capacity *= 2;
    if (capacity * sizeof(uint64_t) <= table->slots.size)
        return true;
    block slots;
    if (!block_allocate(&slots, capacity * sizeof(uint64_t)))
        return false;
    const uint64_t *old = table->slots.data;
    for (size_t i = 0; i < table->slots.size / sizeof *old; i++)
        if (old[i])
            *slot_for(&slots, old[i]) = old[i];
    block_free(&table->slots);
    table->slots = slots;
    return true;
}

static uint64_t fingerprint_of(const tt_sequences *set, size_t record)
{
    const char *id = (const char *)set->ids.memory.data + set_entry(set, record)->id;
    return hash_text(id, strlen(id)) | 1;
}

bool id_table_add(id_table *table, const tt_sequences *set, size_t records, size_t most,
                  size_t *repeated)
{
    *repeated = SIZE_MAX;
    if (!reserve(table, table->count + records < most ? table->count + records : most))
        return false;
    for (size_t first = 0; first < records; first += GROUP) {
        uint64_t fingerprints[GROUP];
        size_t count = records - first < GROUP ? records - first : GROUP;
        for (size_t i = 0; i < count; i++)
            fingerprints[i] = fingerprint_of(set, first + i);
        for (size_t i = 0; i < count; i++)
            __builtin_prefetch(home_slot(&table->slots, fingerprints[i]));
        for (size_t i = 0; i < count; i++) {
            uint64_t *slot = slot_for(&table->slots, fingerprints[i]);
            if (*slot) {
                *repeated = first + i;
                return true;
            }
            if (table->count < most) {
                *slot = fingerprints[i];
                table->count++;
            }
        }
    }
    return true;
}
