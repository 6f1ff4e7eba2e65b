/* A list under audit, and the index of its itineraries, on which the other parts build. */
#ifndef CZ_IMPORT_AUDIT_WORDS_H
#define CZ_IMPORT_AUDIT_WORDS_H

#include "import/audit/findings.h"

#include <cyclezeta/import.h>

typedef struct {
    const cz_cycle_list *list;
    cz_results *warnings;
    bool *left_out;     /* for each row */
    double *logarithms; /* log|Lambda| of each row */
    double ceiling; /* a log|Lambda| above this is a slip, and says nothing of where the list was
                       cut */
    bool spelt;     /* every row has an itinerary, with a character for each step */
    /* A hash table of the itineraries, up to rotation, or else of the labels. */
    size_t slot_count;
    struct cz_word_slot *slots;
} cz_audit;

static inline int cz_audit_line(const cz_audit *audit, size_t row)
{
    return audit->list->lines ? audit->list->lines[row] : (int)row + 1;
}

/* Fills the hash table, and leaves out the duplicates and repeats that itineraries reveal. */
cz_status cz_audit_index_words(cz_audit *audit, cz_error *error);

/* Looks for any rotation of the word. Stable and marginal rows are found too. */
bool cz_audit_find_word(const cz_audit *audit, const char *word, size_t length, size_t *row);

/* Turns a word to its least rotation. Returns false if it repeats a shorter one. */
bool cz_audit_turn_word(const cz_audit *audit, const char *word, size_t length, char *turned);

#endif
