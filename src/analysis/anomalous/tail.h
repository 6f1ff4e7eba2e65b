/* The probability of a long laminar run, from the coefficients alone. It serves where there is
 * no map to find the arrivals from, and gives one or two digits. */
#ifndef CZ_ANALYSIS_ANOMALOUS_TAIL_H
#define CZ_ANALYSIS_ANOMALOUS_TAIL_H

#include <cyclezeta/analysis.h>

/* In the units of law.h, with 1 / zeta as the common factor. Not present if the cycles are too
 * short. */
cz_estimate cz_tail_from_coefficients(const cz_expansion *expansion, double cutoff, double gamma);

#endif
