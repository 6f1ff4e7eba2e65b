#include "import/audit/gaps.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The words that are shortened are about this many of the least unstable, and as many of the rest.
 */
enum { SHORTENED = 20000, LONGEST_WORD = 2048, LONGEST_SPELT_RUN = 12, LEVELS = 256 };

static void name_word(const char *word, size_t length, char name[CZ_GAP_SIZE])
{
    size_t used = 0;
    for (size_t i = 0, run = 1; i < length && used < CZ_GAP_SIZE - 16; i += run) {
        for (run = 1; i + run < length && word[i + run] == word[i];)
            run++;
        if (run <= LONGEST_SPELT_RUN)
            run = 1;
        used += (size_t)snprintf(name + used, CZ_GAP_SIZE - used, run > 1 ? "%c^{%zu}" : "%c",
                                 word[i], run);
        if (used >= CZ_GAP_SIZE - 16 && i + run < length)
            snprintf(name + used, CZ_GAP_SIZE - used, "...");
    }
}

void cz_gaps_add(cz_gaps *gaps, const char *word, size_t length)
{
    char name[CZ_GAP_SIZE] = "";
    name_word(word, length, name);
    int place = 0;
    while (place < gaps->count &&
           (gaps->lengths[place] < length ||
            (gaps->lengths[place] == length && strcmp(gaps->names[place], name) < 0)))
        place++;
    if (place < gaps->count && strcmp(gaps->names[place], name) == 0)
        return;

    if (place == CZ_GAPS_KEPT)
        return;
    gaps->count += gaps->count < CZ_GAPS_KEPT;
    const size_t moved = (size_t)(gaps->count - 1 - place);
    memmove(&gaps->lengths[place + 1], &gaps->lengths[place], moved * sizeof *gaps->lengths);
    memmove(&gaps->names[place + 1], &gaps->names[place], moved * sizeof *gaps->names);
    gaps->lengths[place] = length;
    memcpy(gaps->names[place], name, sizeof name);
}

/* The log|Lambda| below which there are about SHORTENED rows. */
static double low_level(const cz_audit *audit, double greatest)
{
    size_t counts[LEVELS + 1] = {0};
    for (size_t row = 0; row < audit->list->count; row++)
        if (!audit->left_out[row])
            counts[(int)fmax(fmin(LEVELS * audit->logarithms[row] / greatest, LEVELS), 0)]++;
    int level = 0;
    for (size_t total = 0; level <= LEVELS && (total += counts[level]) <= SHORTENED;)
        level++;
    return greatest * level / LEVELS;
}

/* Returns the most by which a listed word that is left exceeds the row in log|Lambda|. With `gaps`,
 * adds those that are not listed. */
static double shorten(const cz_audit *audit, size_t row, cz_gaps *gaps)
{
    const char *word = audit->list->words[row];
    const size_t length = (size_t)audit->list->lengths[row] - 1;
    char left[LONGEST_WORD];
    char turned[LONGEST_WORD + 1];
    double rise = -INFINITY;
    for (size_t i = 0, found = 0; length > 1 && length <= LONGEST_WORD && i <= length; i++) {
        if (i > 0 && word[i] == word[i - 1])
            continue;
        memcpy(left, word, i);
        memcpy(left + i, word + i + 1, length - i);
        if (cz_audit_find_word(audit, left, length, &found))
            rise = fmax(rise, audit->logarithms[found] - audit->logarithms[row]);
        else if (gaps && cz_audit_turn_word(audit, left, length, turned))
            cz_gaps_add(gaps, turned, length);
    }
    return rise;
}

/* The first pass learns how much shortening can raise a stability in this list. */
void cz_gaps_find_shortened(const cz_audit *audit, double greatest, cz_gaps *gaps)
{
    const double low = low_level(audit, greatest);
    const size_t stride = (1 + audit->list->count / SHORTENED) | 1U;
    double rise = 0;
    for (int pass = 0; pass < 2; pass++) {
        const double highest = pass == 0 ? greatest : greatest - 2 * rise;
        for (size_t row = 0; row < audit->list->count; row++) {
            const double own = audit->logarithms[row];
            if (!audit->left_out[row] && own <= highest && (own < low || row % stride == 0))
                rise = fmax(rise, shorten(audit, row, pass == 0 ? NULL : gaps));
        }
    }
}
