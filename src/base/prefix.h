#ifndef CZ_BASE_PREFIX_H
#define CZ_BASE_PREFIX_H

#include <stdbool.h>
#include <string.h>

/* Moves *text past the prefix, if it starts with it. */
static inline bool cz_take_prefix(const char **text, const char *prefix)
{
    const size_t length = strlen(prefix);
    if (strncmp(*text, prefix, length) != 0)
        return false;
    *text += length;
    return true;
}

#endif
