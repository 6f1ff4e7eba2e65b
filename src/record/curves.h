/* What the cycles and the operator share in giving curves and resonances. */
#ifndef CZ_RECORD_CURVES_H
#define CZ_RECORD_CURVES_H

#include <cyclezeta/analysis.h>

cz_status cz_curves_check_options(const cz_curve_options *options, cz_error *error);

static inline bool cz_curves_are_spectral(const cz_curve_options *options)
{
    return options->resonances > 0 || options->pressure > 0;
}

/* Lays out the pressure, with NaN at each beta that is still to be computed, and 0 where theory
 * says that it is flat. An open map must have its dimension. */
cz_status cz_pressure_begin(const cz_system *system, double gamma, const cz_curve_options *options,
                            cz_results *results, cz_error *error);

/* Whether the cycles of a map with critical points can give the pressure at this beta. */
bool cz_pressure_is_reachable(const cz_system *system, double beta);

/* Warns of the values that are still NaN, whose error becomes infinite. */
void cz_pressure_end(const cz_system *system, cz_results *results);

/* Returns false, with a warning, for an intermittent system. */
bool cz_resonances_exist(double gamma, cz_results *results);

/* Sorts eigenvalues, given as pairs of real and imaginary parts, by falling size. */
void cz_eigenvalues_sort(double (*values)[2], int count);

/* The distance from a value to the nearest of them. */
double cz_eigenvalues_distance(const double value[2], double (*values)[2], int count);

/* Keeps the resonances up to the first that is not known to a tenth, and warns if those are fewer
 * than were wanted. */
void cz_resonances_end(int wanted, cz_results *results);

#endif
