/* Joins the results for several components of a drift, or several observables. */
#ifndef CZ_IMPORT_COMPONENTS_H
#define CZ_IMPORT_COMPONENTS_H

#include <cyclezeta/import.h>

/* Zeroed at first. */
typedef struct {
    cz_estimate diffusion; /* the mean over the components so far */
    bool moved;            /* whether any of them is ever nonzero */
} cz_components;

/* Adds to *results the pass over component `index` and observable `index`. */
void cz_components_add(cz_components *columns, const cz_cycle_list *list, int index,
                       const cz_record *pass, cz_results *results);

/* The record keeps the expansion of the first component alone, from which D cannot be had again. So
 * it loses that component's drift and D, and keeps only the mean D. */
void cz_components_replace_drift(const cz_components *columns, cz_record *record);

#endif
