/* Cycles that a grammar prunes leave the zero of 1 / zeta simple. Cycles that were lost do not:
 * with a share f of them gone it is a branch point of order 1 - f, which the sums approach only as
 * the logarithm of the cutoff. The audit cannot tell the two apart. A closed hyperbolic system
 * shows the loss in its flow defect, on which the floors draw. This is for the others. */
#include "analysis/tables.h"

#include "record/results.h"

#include <math.h>

/* An open system's bars are widened by the first factor. An intermittent one's are at least the
 * second times its flow defect, relatively, or the third if it has no flow defect and its cycles
 * could not be counted. Set with known answers in view, on tables like those of test_damage.c. */
static const double open_factor = 5;
static const double defect_factor = 100;
static const double unaudited_share = 0.3;

static void widen(cz_estimate *estimates, double factor, double least_share)
{
    for (cz_estimate *each = estimates; each < estimates + CZ_QUANTITY_COUNT; each++)
        if (each->present && each->method != CZ_METHOD_THEORY)
            each->error = isinf(least_share)
                              ? INFINITY
                              : fmax(factor * each->error, least_share * fabs(each->value));
}

void cz_table_judge(const cz_system *system, double gamma, cz_results *results)
{
    const cz_estimate *defect = &results->flow_defect;
    if (system->structure.several_unstable)
        CZ_WARN_OF(results, CZ_WARNING_READING, CZ_LYAPUNOV,
                   "some cycles have several expanding directions, so 'lyapunov' is the sum of the "
                   "positive Lyapunov exponents%s",
                   system->open ? ", and no dimension is given" : "");
    /* With no alphabet to count by, the audit cannot see gaps. */
    const bool gapped = system->structure.pruned;
    const bool unaudited = system->structure.branch_count == 0;
    if (!(system->open ? gapped : gamma > 1 && (gapped || unaudited)))
        return;
    const double factor = system->open ? open_factor : 1;
    double share = system->open ? 0 : defect_factor * fabs(defect->value);
    if (!gapped && !defect->present) {
        share = unaudited_share;
    } else if (!system->open &&
               !(defect->present && fabs(defect->value) <= 3 * defect->error && share < 1)) {
        share = INFINITY;
        CZ_WARN(results, CZ_WARNING_UNRESOLVED, "every average is unresolved: the table %s",
                defect->present
                    ? "does not conserve the flow; add the missing cycles, or correct gamma"
                    : "has gaps, and only its flow defect could show them to be harmless; add the "
                      "missing cycles, or all those up to a stability of 1e5");
    }
    widen(results->best, factor, share);
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        widen(results->methods[method], factor, share);
}
