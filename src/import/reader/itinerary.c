#include "import/reader/itinerary.h"

#include "import/reader/dress.h"

#include <stdlib.h>
#include <string.h>

static bool is_symbol(char c)
{
    return cz_is_digit(c) || c == '+' || c == '-' || cz_is_letter(c);
}

/* After a caret: one digit, or several in braces. Returns 0 if there is neither. */
static long take_repeats(const char **text)
{
    if (cz_is_digit(**text))
        return *(*text)++ - '0';
    if (**text != '{')
        return 0;
    char *end = NULL;
    const long repeats = strtol(*text + 1, &end, 10);
    *text = end + (*end == '}');
    return *end == '}' ? repeats : 0;
}

/* Writes out 0^3 and (01)^2. Spaces and commas may part single symbols; between longer runs they
 * may mean symbols of several digits, whose count would be misread. */
static int spell_out(const char *text, char *word)
{
    long length = 0;
    long opened = 0;
    long unit = 0; /* where what a power would repeat begins */
    bool parted = false;
    bool joined = false;
    for (char previous = '\0'; *text;) {
        const char c = *text++;
        if (is_symbol(c) && length < CZ_LINE_SIZE - 1) {
            parted |= length > 0 && (previous == ' ' || previous == ',');
            joined |= is_symbol(previous);
            unit = length;
            word[length++] = c;
        } else if (c == '(' || c == '{') {
            opened = length;
            continue;
        } else if (c == ')' || c == '}') {
            unit = opened;
            continue;
        } else if (c == '^') {
            const long repeats = take_repeats(&text);
            const long size = length - unit;
            if (repeats < 1 || size == 0 || repeats > (CZ_LINE_SIZE - 1 - unit) / size)
                return 0;
            for (; length < unit + repeats * size; length++)
                word[length] = word[length - size];
            unit = length;
        } else if (!strchr(" ,[]'", c)) {
            return 0;
        }
        previous = c;
    }
    word[length] = '\0';
    return parted && joined ? 0 : (int)length;
}

int cz_itinerary_read(const char *entry, char *word)
{
    size_t length = 0;
    while (is_symbol(entry[length]))
        length++;
    if (!entry[length]) {
        memcpy(word, entry, length + 1);
        return (int)length;
    }
    const size_t size = 4 * strlen(entry) + 16;
    char *plain = malloc(size);
    const int spelt = plain && cz_undress(entry, plain, size) ? spell_out(plain, word) : 0;
    free(plain);
    return spelt;
}

/* Returns 0 if there is no room for another symbol. */
static char letter_for(cz_symbols *symbols, const char *name, size_t length)
{
    static const char spare[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    for (int i = 0; i < symbols->count; i++)
        if (strlen(symbols->names[i]) == length && memcmp(symbols->names[i], name, length) == 0)
            return symbols->letters[i];
    if (symbols->count == CZ_MAX_SYMBOLS || length >= CZ_SYMBOL_SIZE)
        return '\0';
    const char *letter = length == 1 ? name : spare;
    for (const char *next = spare; memchr(symbols->letters, *letter, (size_t)symbols->count);
         next++)
        letter = next;
    memcpy(symbols->names[symbols->count], name, length);
    return symbols->letters[symbols->count++] = *letter;
}

int cz_itinerary_read_parted(const char *entry, cz_symbols *symbols, char *word)
{
    if (!cz_undress(entry, word, CZ_LINE_SIZE))
        return 0;
    /* The word is written over the text, and never overtakes it. */
    int length = 0;
    for (const char *at = word; *(at += strspn(at, " ,;.:/_-[](){}'"));) {
        size_t size = 0;
        while (cz_is_digit(at[size]) || cz_is_letter(at[size]))
            size++;
        if (size == 0 || !(word[length++] = letter_for(symbols, at, size)))
            return 0;
        at += size;
    }
    word[length] = '\0';
    return length;
}
