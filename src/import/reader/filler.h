/* A list that is being filled from a table, and the readers of its entries. Each reads the
 * sheet's current row into the list's next. */
#ifndef CZ_IMPORT_READER_FILLER_H
#define CZ_IMPORT_READER_FILLER_H

#include "import/reader/fill.h"

/* How often something happened, and where first. */
typedef struct {
    size_t count;
    int first_line;
} cz_events;

static inline void cz_events_note(cz_events *events, int line)
{
    if (events->count++ == 0)
        events->first_line = line;
}

typedef struct {
    cz_sheet *sheet;
    cz_columns *columns;
    cz_cycle_list *list;
    size_t capacity;                /* in rows */
    int components[CZ_ROW_ENTRIES]; /* in each entry of a drift or an observable */
    cz_column *targets[CZ_ROW_ENTRIES];
    char *above[CZ_ROW_ENTRIES]; /* the last entry of each column that was not blank */
    size_t above_capacities[CZ_ROW_ENTRIES];
    bool is_partner; /* the row has its period or its stability from the one above */
    cz_events bracketed, dittos;

    size_t word_bytes;
    size_t word_capacity;
    size_t added_bytes;
    cz_events padded, garbled; /* the itineraries that a spreadsheet has made into numbers */
    bool has_leading_zeros, has_signs;

    bool several_sources; /* columns give the stability */
    bool has_angles;      /* the exponents are complex, and so give the signs */
    cz_events contradictions[CZ_ROLE_COUNT];
} cz_filler;

/* Fails with "the ROLE 'ENTRY' COMPLAINT", and the line and the column. */
cz_status cz_filler_refuse(const cz_filler *work, int column, const char *complaint,
                           cz_error *error);

/* `text` is the column's entry, or a part of it. */
cz_status cz_filler_read_number(cz_filler *work, int column, const char *text, cz_numeral *numeral,
                                cz_error *error);

/* *length is that of the row, if it has a column for it. */
cz_status cz_filler_read_word(cz_filler *work, int *length, cz_error *error);
cz_status cz_filler_finish_words(cz_filler *work, cz_results *warnings, cz_error *error);

cz_status cz_filler_read_stability(cz_filler *work, const cz_numeral *time, cz_error *error);
cz_status cz_filler_finish_stabilities(cz_filler *work, cz_results *warnings, cz_error *error);

#endif
