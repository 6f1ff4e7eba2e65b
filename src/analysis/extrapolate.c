/* A design is an order and a range. Each is tried with every window, at the cutoff and at two lower
 * ones. Its value is the mean over the windows at the cutoff, and its error the furthest that any
 * of its fits lies from that. The design with the least error wins. */
#include "analysis/extrapolate.h"

#include "analysis/limit.h"
#include "analysis/results.h"
#include "base/fail.h"

#include <math.h>
#include <stdlib.h>

enum { WINDOWS = 4, RANGES = 3, RETREATS = 3 };

/* The quantities, then the flow defect. */
enum { DEFECT = CZ_SCAN_QUANTITIES, TARGETS };

static const cz_beta_window windows[WINDOWS] = {{8, 2}, {12, 3}, {20, 2}, {20, 4}};
static const double range_decades[RANGES] = {2.5, 3.5, 4.5};

/* In samples: each retreat lowers the cutoff by a factor sqrt(e). */
enum { RETREAT_STEP = CZ_CELLS_PER_UNIT / CZ_SAMPLE_STEP / 2 };

/* Below the first, the ranges hold too little that is asymptotic. Below the second, the fits have
 * few choices, and their agreement says less. */
static const double lowest_cutoff = 1e5;
static const double trusted_cutoff = 1e6;
static const double lowest_sample = 30;

/* What the rounding in the cycles and the grid of the spectrum may leave, relatively. */
static const double error_floor = 1e-11;

typedef struct {
    cz_comb comb;
    double samples[WINDOWS][CZ_SUM_COUNT][CZ_MAX_SAMPLES];
    int sample_count;
    double gamma;
} workspace;

static void fit_once(const workspace *data, int window, int order, int first, int count,
                     double targets[TARGETS])
{
    double limits[CZ_SUM_COUNT];
    if (count > data->sample_count - first)
        count = data->sample_count - first;
    for (cz_sum sum = 0; sum < CZ_SUM_COUNT; sum++)
        limits[sum] =
            cz_sum_limit(sum, data->gamma, order, &data->samples[window][sum][first], count);
    targets[CZ_DIFFUSION] = limits[CZ_SUM_DRIFT] / limits[CZ_SUM_LENGTH];
    targets[CZ_LYAPUNOV] = limits[CZ_SUM_LOGARITHM] / limits[CZ_SUM_LENGTH];
    targets[DEFECT] = limits[CZ_SUM_FLOW];
}

static void try_design(const workspace *data, int order, double decades, cz_estimate best[TARGETS])
{
    const int count = 1 + (int)(decades * log(10) * CZ_CELLS_PER_UNIT / CZ_SAMPLE_STEP);
    double fits[RETREATS * WINDOWS][TARGETS];
    for (int i = 0; i < RETREATS * WINDOWS; i++)
        fit_once(data, i % WINDOWS, order, i / WINDOWS * RETREAT_STEP, count, fits[i]);
    for (int target = 0; target < TARGETS; target++) {
        cz_estimate design = {.present = true, .method = CZ_METHOD_EXTRAPOLATION};
        for (int window = 0; window < WINDOWS; window++)
            design.value += fits[window][target] / WINDOWS;
        for (int i = 0; i < RETREATS * WINDOWS; i++) {
            design.present = design.present && isfinite(fits[i][target]);
            design.error = fmax(design.error, fabs(fits[i][target] - design.value));
        }
        if (design.present && (!best[target].present || design.error < best[target].error))
            best[target] = design;
    }
}

/* Where the first term left out passes through an extremum, the fits of one order agree by chance.
 * So an order's error is at least its distance from the next order's value. */
static void choose(const workspace *data, cz_estimate chosen[TARGETS])
{
    for (int order = 0; order < CZ_LIMIT_ORDERS; order++) {
        cz_estimate best[TARGETS] = {{0}};
        for (int range = 0; range < RANGES; range++)
            try_design(data, order, range_decades[range], best);
        for (int target = 0; target < TARGETS; target++) {
            cz_estimate *lower = &chosen[target];
            if (!best[target].present)
                continue;
            lower->error = fmax(lower->error, fabs(lower->value - best[target].value));
            if (!lower->present || best[target].error < lower->error)
                *lower = best[target];
        }
    }
}

static void report(const cz_estimate chosen[TARGETS], cz_results *results)
{
    const cz_estimate *defect = &chosen[DEFECT];
    results->flow_defect = *defect;
    results->flow_defect.error = fmax(defect->error, error_floor);
    /* The defect is the true error of a like sum, so no bar may be relatively smaller. */
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        cz_estimate estimate = chosen[quantity];
        estimate.error =
            fmax(estimate.error, fabs(estimate.value) * fmax(error_floor, fabs(defect->value)));
        results->methods[CZ_METHOD_EXTRAPOLATION][quantity] = estimate;
    }
}

cz_status cz_extrapolate(const cz_spectrum *spectrum, double cutoff, double gamma,
                         cz_results *results, cz_error *error)
{
    if (cutoff < trusted_cutoff)
        cz_results_warn(results, "a cutoff of %.10g is too low %s; use %g or more", cutoff,
                        cutoff < lowest_cutoff ? "to extrapolate"
                                               : "to trust the extrapolation fully",
                        trusted_cutoff);
    if (cutoff < lowest_cutoff)
        return CZ_OK;
    if (spectrum->cell_count < CZ_CELLS_PER_UNIT * log(cutoff))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the spectrum stops short of the cutoff; run the search again");
    workspace *data = malloc(sizeof *data);
    if (!data)
        return CZ_FAIL_MEMORY(error);
    data->gamma = gamma;
    cz_comb_fill(&data->comb, spectrum, cutoff);
    const double room = data->comb.top - CZ_CELLS_PER_UNIT * log(lowest_sample);
    data->sample_count = (int)fmin(1 + room / CZ_SAMPLE_STEP, CZ_MAX_SAMPLES);
    for (int window = 0; window < WINDOWS; window++)
        cz_comb_sample(&data->comb, windows[window], data->sample_count, data->samples[window]);
    cz_estimate chosen[TARGETS] = {{0}};
    choose(data, chosen);
    free(data);
    report(chosen, results);
    return CZ_OK;
}

void cz_extrapolate_check_flow(cz_results *results)
{
    const cz_estimate *defect = &results->flow_defect;
    if (fabs(defect->value) > 3 * defect->error)
        cz_results_warn(results,
                        "the flow is not conserved: 1/zeta at z = 1 extrapolates to %.2g +- %.2g, "
                        "not 0; check gamma, or raise the cutoff",
                        defect->value, defect->error);
}
