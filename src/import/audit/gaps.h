/* The words that a list which is cut by stability should have, and does not. */
#ifndef CZ_IMPORT_AUDIT_GAPS_H
#define CZ_IMPORT_AUDIT_GAPS_H

#include "import/audit/words.h"

enum { CZ_GAPS_KEPT = 32, CZ_GAP_SIZE = 64 };

/* The shortest of them, each once, in order. Start from zero. */
typedef struct {
    int count;

    size_t lengths[CZ_GAPS_KEPT];
    char names[CZ_GAPS_KEPT][CZ_GAP_SIZE]; /* with long runs as powers */
} cz_gaps;

/* The word is in its least rotation. */
void cz_gaps_add(cz_gaps *gaps, const char *word, size_t length);

/* Taking a symbol out of a word nearly always lowers its stability. So this adds what is left of
 * listed words, if that is not listed and must lie below the log|Lambda| `greatest`. It finds gaps
 * at any length, and beside marginal points, where no pair of cycles shadows a word. */
void cz_gaps_find_shortened(const cz_audit *audit, double greatest, cz_gaps *gaps);

#endif
