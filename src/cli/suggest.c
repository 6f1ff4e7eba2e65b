#include "cli/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NAME = 32, SHORTEST_ABBREVIATION = 3, LETTERS_FOR_EACH_SLIP = 3 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1));
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void cli_suggestion_consider(cli_suggestion *suggestion, const char *candidate)
{
    const size_t dashes = smaller(strspn(suggestion->typed, "-"), suggestion->length);
    const char *typed = suggestion->typed + dashes;
    const size_t typed_length = suggestion->length - dashes;
    const char *name = candidate + strspn(candidate, "-");
    const size_t name_length = strlen(name);
    if (typed_length > LONGEST_NAME || name_length > LONGEST_NAME)
        return;

    const size_t distance = edit_distance(typed, typed_length, name, name_length);
    const bool abbreviates =
        typed_length >= SHORTEST_ABBREVIATION && strncasecmp(typed, name, typed_length) == 0;
    const bool close = abbreviates || distance <= name_length / LETTERS_FOR_EACH_SLIP;
    if (close && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
