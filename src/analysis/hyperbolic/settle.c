#include "analysis/hyperbolic/settle.h"

#include "base/fail.h"

#include <math.h>
#include <string.h>

/* Two steps that shrink the change by this much show a convergence that needs no longer span.
 * Set with known answers in view. */
static const double hastening = 30;

/* The most by which the changes still to come are taken to exceed the last. Set with known
 * answers in view. */
static const double longest_tail = 20;

/* A barely unstable cycle puts a second zero close to the first. An expansion by length tells
 * the two apart only once that cycle's repeats have grown by this many powers of e. Set with
 * known answers in view. */
static const double resolving_growth = 4;

/* The furthest that row `last` lies from the `span` before it; NaN unless two of them are known. */
static double change(double (*values)[CZ_TARGET_COUNT], int last, int span, int target)
{
    double largest = 0;
    int known = 0;
    for (int row = last - 1; row >= 0 && row >= last - span; row--) {
        const double gap = fabs(values[row][target] - values[last][target]);
        known += isfinite(gap);
        largest = fmax(largest, gap);
    }
    return known >= 2 ? largest : NAN;
}

/* The change over the last span, times the geometric series that follows if spans shrink slowly. */
static double remaining_change(const cz_settling *rule, double (*values)[CZ_TARGET_COUNT], int last,
                               int target)
{
    const double latest = change(values, last, 2, target);
    if (rule->may_hasten && hastening * latest < change(values, last - 2, 2, target))
        return latest;
    const double recent = change(values, last, rule->span, target);
    const double ratio = recent / change(values, last - rule->span, rule->span, target);
    return recent * (ratio < 1 ? fmin(fmax(ratio / (1 - ratio), 1), longest_tail) : longest_tail);
}

/* A floor for a bar, relative to the value, for what the values cannot show. The flow defect is
 * the known error of a like sum. In a pruned map a rule may also forbid cycles just beyond the
 * truncation, with no sign beforehand: one cycle there weighs exp(-entropy time), and adds about
 * its length to a mean, and the square of that to a variance. */
static double unseen_weight(const cz_settling *rule, const double *values, int target)
{
    const double defect = target == CZ_DEFECT ? 0 : fmax(fabs(values[CZ_DEFECT]), 0);
    const double length = rule->pruned_length;
    if (length == 0)
        return defect;
    const double entropy = values[CZ_LYAPUNOV] - fmax(values[CZ_ESCAPE_RATE], 0);
    const bool squared = target != CZ_DEFECT && cz_quantities[target].formula == CZ_VARIANCE;
    const double weight = fmax(defect, exp(-length * rule->step_time * entropy));
    /* The heavier the missing cycles, the shorter they are. */
    const double steps = fmin(length, fmax(-log(weight), 1));
    return weight * (squared ? steps * steps : steps);
}

void cz_settle(const cz_settling *rule, double (*values)[CZ_TARGET_COUNT], int count,
               cz_estimate estimates[CZ_TARGET_COUNT])
{
    const double *last = values[count - 1];
    const double growth = rule->length * rule->least_exponent;
    const double unresolved = growth > 0 && growth < resolving_growth ? exp(-growth) / growth : 0;
    for (int target = 0; target < CZ_TARGET_COUNT; target++) {
        estimates[target] = (cz_estimate){0};
        /* A determinant has a whole row of such zeros, and until then its values mean nothing. */
        if (!isfinite(last[target]) || (unresolved > 0 && rule->method == CZ_METHOD_DETERMINANT))
            continue;
        const double scale = cz_target_scale(last, target);
        const double remaining = remaining_change(rule, values, count - 1, target);
        const double least = fmax((rule->rounding + unresolved) * scale,
                                  unseen_weight(rule, last, target) * fabs(last[target]));
        estimates[target] =
            (cz_estimate){.present = true,
                          .method = rule->method,
                          .value = last[target],
                          .error = fmax(isnan(remaining) ? 2 * scale : remaining, least)};
    }
}

void cz_settle_report(const cz_estimate estimates[CZ_TARGET_COUNT], cz_method method,
                      cz_results *results)
{
    bool best = true;
    for (cz_method other = 0; other < CZ_METHOD_COUNT; other++) {
        const cz_estimate *rival = &results->methods[other][CZ_LYAPUNOV];
        best = best && !(rival->present && rival->error < estimates[CZ_LYAPUNOV].error);
    }
    if (best && estimates[CZ_DEFECT].present)
        results->flow_defect = estimates[CZ_DEFECT];
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (estimates[quantity].present)
            results->methods[method][quantity] = estimates[quantity];
    }
}

cz_status cz_settle_lengths(const cz_system *system, cz_settling rule,
                            double (*values)[CZ_TARGET_COUNT], int count, cz_results *results,
                            cz_error *error)
{
    cz_trend *trend = &results->by_length[rule.method];
    cz_estimate estimates[CZ_TARGET_COUNT];
    if (count < 1)
        return CZ_OK;
    CZ_TRY(cz_trend_alloc(trend, count, error));
    for (int i = 0; i < count; i++) {
        rule.length = i + 1;
        rule.pruned_length = system->structure.pruned ? i + 1 : 0;
        cz_settle(&rule, values, i + 1, estimates);
        trend->positions[i] = i + 1;
        memcpy(trend->estimates[i], estimates, sizeof *trend->estimates);
    }
    cz_settle_report(estimates, rule.method, results);
    return CZ_OK;
}
