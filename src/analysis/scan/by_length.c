#include "analysis/scan/by_length.h"

#include "analysis/scan/direct.h"
#include "analysis/scan/grid.h"
#include "base/fail.h"

#include <math.h>

/* Below this length the values can stand still far from their limit. Set with known answers in
 * view. */
enum { SETTLED_LENGTH = 6 };

/* A value whose bar is this share of it may have collapsed. Set with known answers in view. */
static const double LOOSE = 0.5;

/* The resummed values approach their limit like a low power of the length, in steps that alternate
 * as the ansatz gains a regular and a singular term. So the bar is the change over a doubling. */
static double change_over_doubling(const cz_trend *trend, int index, cz_quantity quantity)
{
    const double value = trend->estimates[index][quantity].value;
    double change = fabs(value) * (index + 1 < SETTLED_LENGTH ? 2 : CZ_ROUNDING_LIMIT);
    for (int earlier = index / 2; earlier < index; earlier++) {
        const cz_estimate *other = &trend->estimates[earlier][quantity];
        change = fmax(change, other->present ? fabs(other->value - value) : 0);
    }
    return change;
}

cz_status cz_by_length_estimate(const cz_system *system, const cz_rung *rung, double gamma,
                                cz_results *results, cz_error *error)
{
    cz_trend *resummed = &results->by_length[CZ_METHOD_SCAN];
    cz_trend *direct = &results->by_length[CZ_METHOD_DIRECT];
    const int count = rung->n_max < CZ_MAX_ORDER ? rung->n_max : CZ_MAX_ORDER;
    cz_zeta_taylor zeta;
    CZ_TRY(cz_trend_alloc(resummed, count, error));
    CZ_TRY(cz_trend_alloc(direct, count, error));
    CZ_TRY(cz_zeta_taylor_from_rung(rung, CZ_SHARP, 0, count, &zeta, error));
    for (int i = 0; i < count; i++) {
        resummed->positions[i] = direct->positions[i] = i + 1;
        for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
            cz_estimate *estimate = &resummed->estimates[i][quantity];
            cz_estimate *best = &results->methods[CZ_METHOD_SCAN][quantity];
            const double value = cz_zeta_average(&zeta, quantity, i + 1, gamma);
            if (isnan(value) || !cz_scan_gives(system, quantity))
                continue;
            *estimate = (cz_estimate){
                .present = true, .method = CZ_METHOD_SCAN, .value = value, .n_prime = i + 1};
            estimate->error = change_over_doubling(resummed, i, quantity);
            cz_rung cut = *rung;
            cut.n_max = i + 1;
            cz_direct_backstop(system, &cut, quantity, LOOSE, estimate);
            *best = *estimate;
        }
    }
    for (int i = 0; i < count; i++) {
        cz_rung cut = *rung;
        cut.n_max = i + 1;
        for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
            results->methods[CZ_METHOD_DIRECT][quantity] = direct->estimates[i][quantity] =
                cz_direct_estimate(system, &(cz_ladder){.top = &cut}, gamma, quantity,
                                   &results->methods[CZ_METHOD_SCAN][quantity]);
    }
    return CZ_OK;
}
