#include "server/daemon/service/keys.h"

#include <ctype.h>
#include <nettle/memops.h>
#include <nettle/sha2.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/files/hash.h"
#include "server/settings/text_file.h"

typedef struct known_key {
    uint8_t digest[SHA256_DIGEST_SIZE];
    access_level access;
} known_key;

static size_t word_size(const char *text)
{
    size_t size = 0;
    while (isgraph((unsigned char)text[size]))
        size++;
    return size;
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

static known_key digest_key(const char *key, access_level access)
{
    known_key made = {.access = access};
    struct sha256_ctx hash;
    sha256_init(&hash);
    sha256_update(&hash, word_size(key), (const uint8_t *)key);
    HASH_FINISH(sha256_digest, &hash, made.digest);
    return made;
}

static bool add_line(keyring *ring, const char *line, access_level access, problem *refusal)
{
    const char *key = skip_blanks(line), *rest = skip_blanks(key + word_size(key));
    if (*key == '\0' || *key == '#')
        return true;
    if (*rest != '\0' && *rest != '#')
        return problem_set(refusal, 500, "invalid_key",
                           "a line must hold one key of printable ASCII with no space in it");
    known_key *keys = realloc(ring->keys, (ring->count + 1) * sizeof *keys);
    if (!keys)
        return problem_no_memory(refusal);
    ring->keys = keys;
    keys[ring->count++] = digest_key(key, access);
    return true;
}

static bool add_file(keyring *ring, const char *flag, const char *path, access_level access,
                     problem *refusal)
{
    if (!path)
        return true;
    char *text = text_file_read(flag, path, refusal);
    if (!text)
        return false;
    size_t size = strlen(text), before = ring->count, number = 0;
    bool added = true;
    for (char *line = text, *end; added && line < text + size; line = end + 1, number++) {
        end = line + strcspn(line, "\r\n");
        bool two_marks = end[0] == '\r' && end[1] == '\n';
        *end = '\0';
        end += two_marks;
        added = add_line(ring, line, access, refusal);
    }
    explicit_bzero(text, size);
    free(text);
    if (!added)
        return problem_set(refusal, 500, refusal->code, "%s: %s, line %zu: %s.", flag, path, number,
                           refusal->detail);
    return ring->count > before ||
           problem_set(refusal, 500, "invalid_key",
                       "%s: %s holds no key. Make one with: openssl rand -hex 32", flag, path);
}

bool keyring_load(keyring *ring, const daemon_settings *settings, problem *refusal)
{
    *ring = (keyring){.guards_reads = settings->api_key_file,
                      .allows_writes = settings->admin_key_file};
    return add_file(ring, "--api-key-file", settings->api_key_file, ACCESS_READ, refusal) &&
           add_file(ring, "--admin-key-file", settings->admin_key_file, ACCESS_WRITE, refusal);
}

void keyring_free(keyring *ring)
{
    free(ring->keys);
}

static access_level access_of(const keyring *ring, const char *authorization)
{
    if (!authorization || strncasecmp(authorization, "Bearer ", 7) != 0)
        return ACCESS_OPEN;
    const char *key = skip_blanks(authorization + 7);
    if (*skip_blanks(key + word_size(key)) != '\0')
        return ACCESS_OPEN;
    known_key offered = digest_key(key, ACCESS_OPEN);
    unsigned held = 0;
    for (const known_key *known = ring->keys; known < ring->keys + ring->count; known++)
        held |= (unsigned)memeql_sec(known->digest, offered.digest, sizeof offered.digest)
                << known->access;
    return held >> ACCESS_WRITE ? ACCESS_WRITE : held ? ACCESS_READ : ACCESS_OPEN;
}

bool keyring_admit(const keyring *ring, const char *authorization, access_level needed,
                   problem *refusal)
{
    if (needed == ACCESS_OPEN || (needed == ACCESS_READ && !ring->guards_reads))
        return true;
    access_level held = access_of(ring, authorization);
    if (held >= needed)
        return true;
    if (held == ACCESS_OPEN && (ring->guards_reads || ring->allows_writes))
        return problem_set(refusal, 401, authorization ? "unknown_key" : "missing_key",
                           "%s Send a key in the header \"Authorization: Bearer KEY\".",
                           authorization ? "The key is not known." : "This needs a key.");
    if (!ring->allows_writes)
        return problem_set(
            refusal, 403, "writes_disabled",
            "PUT and DELETE of references are off. Start the daemon with --admin-key-file.");
    return problem_set(refusal, 403, "read_only_key",
                       "This key may not change references. Use a key from --admin-key-file.");
}
