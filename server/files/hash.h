/* Ends a hash with Nettle 3, whose functions take the digest's size, or with 4, whose do not. */
#ifndef SERVER_FILES_HASH_H
#define SERVER_FILES_HASH_H

#include <nettle/version.h>

/* `digest` is an array of the hash's whole size, as in HASH_FINISH(md5_digest, &md5, bytes). */
#if NETTLE_VERSION_MAJOR >= 4
#define HASH_FINISH(function, context, digest) function(context, digest)
#else
#define HASH_FINISH(function, context, digest) function(context, sizeof(digest), digest)
#endif

#endif
