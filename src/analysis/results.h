/* Filling in a cz_results. */
#ifndef CZ_ANALYSIS_RESULTS_H
#define CZ_ANALYSIS_RESULTS_H

#include <cyclezeta/analysis.h>

/* Adds a warning, unless the list is full. */
void cz_results_warn(cz_results *results, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
