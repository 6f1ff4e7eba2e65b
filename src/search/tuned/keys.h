/* Keys that order words as a dictionary would, so that a vector comparison can tell whether a word
 * is the greatest of its rotations.
 *
 * Each letter's rank is written in a prefix code that keeps their order and is short for the common
 * ones. A key is the first 52 bits of a word's code, which a double holds exactly. */
#ifndef CZ_SEARCH_TUNED_KEYS_H
#define CZ_SEARCH_TUNED_KEYS_H

#include <stdint.h>

enum { CZ_KEY_BITS = 52 };

typedef struct {
    uint64_t bits; /* from the top of the key down, the unused ones zero */
    int used;
} cz_key;

/* With rank + 1 of m + 1 binary digits: m ones, a zero, and the last m digits. */
static inline cz_key cz_key_of_letter(int rank)
{
    const uint64_t number = (uint64_t)rank + 1;
    const int m = 63 - __builtin_clzll(number);
    const uint64_t top = UINT64_C(1) << m;
    const uint64_t code = (top - 1) << (m + 1) | (number - top);
    const int used = 2 * m + 1;
    if (used > CZ_KEY_BITS)
        return (cz_key){code >> (used - CZ_KEY_BITS), CZ_KEY_BITS};
    return (cz_key){code << (CZ_KEY_BITS - used), used};
}

static inline cz_key cz_key_join(cz_key first, cz_key second)
{
    const int used = first.used + second.used;
    return (cz_key){first.bits | second.bits >> first.used,
                    used < CZ_KEY_BITS ? used : CZ_KEY_BITS};
}

/* The least and the greatest key of any word that starts with this one. */
static inline double cz_key_low(cz_key key)
{
    return (double)(int64_t)key.bits;
}

static inline double cz_key_high(cz_key key)
{
    return (double)(int64_t)(key.bits + (UINT64_C(1) << (CZ_KEY_BITS - key.used)) - 1);
}

#endif
