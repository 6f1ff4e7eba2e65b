/* Filling in a cz_results, and naming its parts. */
#ifndef CZ_RECORD_RESULTS_H
#define CZ_RECORD_RESULTS_H

#include <cyclezeta/analysis.h>

/* What summaries and figures call a quantity. */
const char *cz_quantity_label(cz_quantity quantity);

/* Adds a warning, unless the list is full. */
void cz_results_warn(cz_results *results, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
