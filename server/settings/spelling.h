/* How near a mistyped name is to a real one. */
#ifndef SERVER_SETTINGS_SPELLING_H
#define SERVER_SETTINGS_SPELLING_H

#include <stdbool.h>
#include <stddef.h>

/* The edits that turn `size` bytes of `typed` into `name`, whatever their case and with _ for -.
 * `name` is in lower case. Only the start of a very long word counts. */
size_t spelling_distance(const char *typed, size_t size, const char *name);

/* Whether `size` bytes of `typed` hold `word`, whatever their case. */
bool spelling_holds(const char *typed, size_t size, const char *word);

#endif
