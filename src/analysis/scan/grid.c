#include "analysis/scan/grid.h"

#include "analysis/ladder.h"
#include "base/fail.h"
#include "expansion/totals.h"
#include "record/results.h"

#include <math.h>

/* The rows are n' = 1 .. ROWS. The curves begin to oscillate before that. */
enum { ROWS = 20 };

/* The columns are even in log(1 - z'): close together over the first octaves, where the curves
 * begin to oscillate, and wider apart beyond, where each costs more. */
enum { FINE_OCTAVES = 5, FINE_STEPS = 8, COARSE_STEPS = 3 };

/* The grid ends where 1 / (1 - z') is n_max over this. Further on, the terms at z' would draw on
 * lengths that the cutoff has all but emptied. */
enum { LEAST_SPAN = 32 };

/* The series whose constant term at z = 1 is each quantity's numerator: c_0 and b_0. */
static const cz_series numerators[CZ_SCAN_QUANTITIES] = {
    [CZ_DIFFUSION] = CZ_SERIES_C, [CZ_LYAPUNOV] = CZ_SERIES_B};

bool cz_scan_gives(const cz_system *system, cz_quantity quantity)
{
    bool still = !cz_quantity_applies(system, CZ_DRIFT);
    for (int i = 0; i < system->structure.marginal_count; i++)
        still = still && system->structure.marginals[i].jump == 0;
    return quantity < CZ_SCAN_QUANTITIES && cz_quantity_applies(system, quantity) &&
           (still || cz_quantities[quantity].variable != CZ_JUMPS);
}

/* For a flow z' stands for 1 - s' T, with T the shortest period. */
static cz_status expand(const cz_rung *rung, const double *series, double z_prime, int order,
                        cz_taylor *taylor, cz_error *error)
{
    const double step = rung->period_step;
    if (step == 0)
        return cz_taylor_from_series(series, rung->n_max, z_prime, order, taylor, error);
    cz_taylor_from_dirichlet(series, rung->n_max, step,
                             (1 - z_prime) / (step * CZ_STEPS_PER_PERIOD), order, taylor);
    return CZ_OK;
}

cz_status cz_zeta_taylor_from_rung(const cz_rung *rung, cz_window window, double z_prime, int order,
                                   cz_zeta_taylor *zeta, cz_error *error)
{
    double *const *series = rung->coefficients[window];
    CZ_TRY(expand(rung, series[CZ_SERIES_A], z_prime, order, &zeta->denominator, error));
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        CZ_TRY(expand(rung, series[numerators[quantity]], z_prime, order,
                      &zeta->numerators[quantity], error));
    return CZ_OK;
}

double cz_zeta_average(const cz_zeta_taylor *zeta, cz_quantity quantity, int n_prime, double gamma)
{
    /* The paper's "Resumming stability ordered cycle expansions". Probability is conserved, so a_0
     * = 0 and the denominator starts at the first power. */
    const cz_rounded below = cz_taylor_leading(&zeta->denominator, n_prime, 1, gamma);
    const cz_rounded above = cz_taylor_leading(&zeta->numerators[quantity], n_prime, 0, gamma);
    const double factor = cz_series_moments[numerators[quantity]].factor;
    const double value = cz_ratio(quantity, above.value / factor, -below.value);
    const double rounding = (above.rounding + fabs(value) * below.rounding) / fabs(below.value);
    return isfinite(value) && rounding <= CZ_ROUNDING_LIMIT * fabs(value) ? value : NAN;
}

static int column_count(int n_max)
{
    const double coarse_octaves = fmax(0, log2((double)(n_max + 1) / LEAST_SPAN) - FINE_OCTAVES);
    return 1 + FINE_OCTAVES * FINE_STEPS + (int)(coarse_octaves * COARSE_STEPS);
}

static double column_z_prime(int column)
{
    const int coarse = column - FINE_OCTAVES * FINE_STEPS;
    const double octaves =
        coarse > 0 ? FINE_OCTAVES + (double)coarse / COARSE_STEPS : (double)column / FINE_STEPS;
    return 1 - exp2(-octaves);
}

cz_status cz_grid_fill(const cz_rung *rung, double gamma, cz_scan *scan, cz_error *error)
{
    const int columns = column_count(cz_rung_longest(rung));
    CZ_TRY(cz_scan_alloc(ROWS, columns, scan, error));
    for (int row = 0; row < ROWS; row++)
        scan->n_prime[row] = row + 1;
    for (int column = 0; column < columns; column++) {
        cz_zeta_taylor zeta;
        scan->z_prime[column] = column_z_prime(column);
        CZ_TRY(
            cz_zeta_taylor_from_rung(rung, CZ_SMOOTHED, scan->z_prime[column], ROWS, &zeta, error));
        for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
            for (int row = 0; row < ROWS; row++)
                scan->values[quantity][row * columns + column] =
                    cz_zeta_average(&zeta, quantity, scan->n_prime[row], gamma);
    }
    return CZ_OK;
}
