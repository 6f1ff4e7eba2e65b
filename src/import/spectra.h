/* What follows from the other columns of a list: stabilities from whole spectra of multipliers,
 * and lengths from periods. */
#ifndef CZ_IMPORT_SPECTRA_H
#define CZ_IMPORT_SPECTRA_H

#include <cyclezeta/import.h>

/* How many multipliers of every cycle are marginal by symmetry, as the one along a flow is. They
 * are seldom computed as exactly 1, and are known by there being that many near 1 in most rows. */
int cz_spectra_marginal_count(const cz_cycle_list *list);

/* The multipliers of one row that are not marginal, with both of each complex pair. */
typedef struct {
    int count;
    int expanding;
    bool completed;   /* a conjugate was missing */
    double stability; /* the product of the expanding ones, or failing those the largest of all */
    double slip;      /* how far from 1 the worst marginal one is */
    double values[2 * CZ_MAX_MULTIPLIERS][2];
} cz_transverse;

void cz_spectra_read_row(const cz_cycle_list *list, size_t row, int marginal_count,
                         cz_transverse *found);

/* A copy of the list that has stabilities and, if its periods tell them, lengths. It
 * shares the list's own arrays. Release it, even after a failure, with the second function. */
cz_status cz_list_complete(const cz_cycle_list *list, cz_cycle_list *whole, cz_error *error);
void cz_list_release(const cz_cycle_list *list, cz_cycle_list *whole);

#endif
