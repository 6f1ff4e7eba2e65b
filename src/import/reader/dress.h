/* Taking the typesetting off an entry: LaTeX, and the Unicode of word processors. */
#ifndef CZ_IMPORT_READER_DRESS_H
#define CZ_IMPORT_READER_DRESS_H

#include <stdbool.h>
#include <stddef.h>

static inline bool cz_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool cz_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Whether the `length` bytes at `text` are one of the words of `list`, which spaces separate. */
bool cz_is_listed(const char *text, size_t length, const char *list);

/* Past the group that `text` opens with (, [ or {; or NULL if it is not closed on its line. */
const char *cz_group_end(const char *text);

/* Drops fonts, spacing and dollars, and spells signs and Greek letters in ASCII, as LaTeX does.
 * Braces stay. Returns false if the result does not fit. */
bool cz_undress(const char *text, char *plain, size_t size);

#endif
