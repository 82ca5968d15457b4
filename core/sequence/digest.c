/* The GA4GH sequence-collection digest: truncated SHA-512 over JSON in the form of RFC 8785. The
 * JSON is hashed as it is spelled, and never held. */
#include "core/sequence/digest.h"

#include <nettle/base64.h>
#include <nettle/sha2.h>
#include <nettle/version.h>
#include <stdio.h>
#include <string.h>

#include "core/base/utf8.h"
#include "core/sequence/set.h"

enum { KEPT_BYTES = 24, PIECE = 1024 };

static void hash_string(struct sha512_ctx *hash, const char *text)
{
    sha512_update(hash, strlen(text), (const uint8_t *)text);
}

static void finish(struct sha512_ctx *hash, char digest[TT_DIGEST_SIZE])
{
    uint8_t bytes[SHA512_DIGEST_SIZE];
#if NETTLE_VERSION_MAJOR >= 4
    sha512_digest(hash, bytes);
#else
    sha512_digest(hash, sizeof bytes, bytes);
#endif
    struct base64_encode_ctx base64;
    base64url_encode_init(&base64);
    digest[base64_encode_update(&base64, digest, KEPT_BYTES, bytes)] = '\0';
}

static void hash_json_string(struct sha512_ctx *hash, const char *text)
{
    static const char special[] = "\"\\\b\f\n\r\t", escapes[] = "\"\\bfnrt";
    hash_string(hash, "\"");
    for (const char *plain = text;; text++) {
        if ((uint8_t)*text >= ' ' && *text != '"' && *text != '\\')
            continue;
        sha512_update(hash, (size_t)(text - plain), (const uint8_t *)plain);
        if (!*text)
            break;
        char escape[8];
        const char *found = strchr(special, *text);
        if (found)
            snprintf(escape, sizeof escape, "\\%c", escapes[found - special]);
        else
            snprintf(escape, sizeof escape, "\\u%04x", (uint8_t)*text);
        hash_string(hash, escape);
        plain = text + 1;
    }
    hash_string(hash, "\"");
}

static void restore_uracils(const tt_sequences *set, uint64_t offset, char *text, size_t size)
{
    for (size_t at = 0; set->uracils.data && at < size; at++)
        if (set_is_uracil(set, offset + at))
            text[at] = 'U';
}

static void digest_record(const tt_sequences *set, size_t record, char digest[TT_DIGEST_SIZE])
{
    struct sha512_ctx hash;
    sha512_init(&hash);
    uint64_t length = tt_sequences_get(set, record).length;
    for (uint64_t start = 0; start < length; start += PIECE) {
        char text[PIECE * UTF8_MAX_SIZE];
        uint64_t end = start + PIECE < length ? start + PIECE : length;
        size_t size = tt_sequences_spell(set, record, start, end, text);
        restore_uracils(set, sequences_offset(set, record) + start, text, size);
        sha512_update(&hash, size, (const uint8_t *)text);
    }
    finish(&hash, digest);
}

static void hash_name(struct sha512_ctx *hash, const tt_sequences *set, size_t record)
{
    hash_json_string(hash, tt_sequences_get(set, record).id);
}

static void hash_sequence(struct sha512_ctx *hash, const tt_sequences *set, size_t record)
{
    char name[3 + TT_DIGEST_SIZE] = "SQ.";
    digest_record(set, record, name + 3);
    hash_json_string(hash, name);
}

/* An array that has no item yet is begun afresh. */
static struct sha512_ctx resume_array(const paused_hash *paused, uint64_t items)
{
    struct sha512_ctx hash;
    sha512_init(&hash);
    if (items == 0) {
        hash_string(&hash, "[");
        return hash;
    }
    memcpy(hash.state, paused->state, sizeof paused->state);
    hash.count_low = paused->size / SHA512_BLOCK_SIZE;
    sha512_update(&hash, paused->size % SHA512_BLOCK_SIZE, paused->tail);
    return hash;
}

/* Adds an item for each record to an array that has `items`. */
static void extend_array(paused_hash *paused, uint64_t items, const tt_sequences *set,
                         void (*hash_item)(struct sha512_ctx *, const tt_sequences *, size_t))
{
    struct sha512_ctx hash = resume_array(paused, items);
    for (size_t record = 0; record < set->count; record++) {
        hash_string(&hash, items + record ? "," : "");
        hash_item(&hash, set, record);
    }
    *paused = (paused_hash){.size = hash.count_low * SHA512_BLOCK_SIZE + hash.index};
    memcpy(paused->state, hash.state, sizeof paused->state);
    memcpy(paused->tail, hash.block, hash.index);
}

static void close_array(struct sha512_ctx *collection, const paused_hash *paused, uint64_t items)
{
    struct sha512_ctx hash = resume_array(paused, items);
    hash_string(&hash, "]");
    char digest[TT_DIGEST_SIZE];
    finish(&hash, digest);
    hash_json_string(collection, digest);
}

void digest_add(running_digest *running, const tt_sequences *set)
{
    extend_array(&running->names, running->records, set, hash_name);
    extend_array(&running->sequences, running->records, set, hash_sequence);
    running->records += set->count;
}

void digest_spell(const running_digest *running, char digest[TT_DIGEST_SIZE])
{
    struct sha512_ctx collection;
    sha512_init(&collection);
    hash_string(&collection, "{\"names\":");
    close_array(&collection, &running->names, running->records);
    hash_string(&collection, ",\"sequences\":");
    close_array(&collection, &running->sequences, running->records);
    hash_string(&collection, "}");
    finish(&collection, digest);
}

void tt_sequences_digest(const tt_sequences *sequences, char digest[TT_DIGEST_SIZE])
{
    running_digest running = {0};
    digest_add(&running, sequences);
    digest_spell(&running, digest);
}
