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
static const double noisy_tail = 2;

/* A barely unstable cycle puts a second zero close to the first. An expansion by length tells
 * the two apart only once that cycle's repeats have grown by this many powers of e. Set with
 * known answers in view. */
static const double resolving_growth = 4;

/* The furthest that row `last` lies from the `span` before it; NaN unless two of them are known. */
static double change(double (*values)[CZ_VALUE_COUNT], int last, int span, int target)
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

/* With few lengths, one step that shrinks the change by the square of `hastening` is proof enough,
 * if it does so for every target. That of one alone could be chance. */
static bool all_collapse(const cz_settling *rule, double (*values)[CZ_VALUE_COUNT], int last)
{
    int collapsed = 0;
    for (int target = 0; last >= 2 && target < CZ_TARGET_COUNT; target++) {
        const double latest = change(values, last, 2, target);
        if (!(latest > rule->rounding * cz_target_scale(values[last], target)))
            continue;
        if (hastening * hastening * fabs(values[last][target] - values[last - 1][target]) >= latest)
            return false;
        collapsed++;
    }
    return collapsed >= 2;
}

/* The change over the last span, times the geometric series that follows if spans shrink slowly. */
static double remaining_change(const cz_settling *rule, double (*values)[CZ_VALUE_COUNT], int last,
                               int target)
{
    const double latest = change(values, last, 2, target);
    if (rule->may_hasten && hastening * latest < change(values, last - 2, 2, target))
        return latest;
    if (rule->may_hasten && all_collapse(rule, values, last))
        return latest / (hastening * hastening);
    const double recent = change(values, last, rule->span, target);
    const double ratio = recent / change(values, last - rule->span, rule->span, target);
    const double longest = rule->noisy ? noisy_tail : longest_tail;
    return recent * (ratio < 1 ? fmin(fmax(ratio / (1 - ratio), 1), longest) : longest);
}

void cz_settle(const cz_settling *rule, double (*values)[CZ_VALUE_COUNT], int count,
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
        const double least = (rule->rounding + unresolved) * scale;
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
    if (estimates[CZ_DEFECT].present &&
        (!results->flow_defect.present || estimates[CZ_DEFECT].error < results->flow_defect.error))
        results->flow_defect = estimates[CZ_DEFECT];
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (estimates[quantity].present)
            results->methods[method][quantity] = estimates[quantity];
    }
}

cz_status cz_settle_lengths(cz_floor *floor, cz_settling rule, double (*values)[CZ_VALUE_COUNT],
                            int count, cz_results *results, cz_error *error)
{
    cz_trend *trend = &results->by_length[rule.method];
    cz_estimate estimates[CZ_TARGET_COUNT];
    if (count < 1)
        return CZ_OK;
    CZ_TRY(cz_trend_alloc(trend, count, error));
    for (int i = 0; i < count; i++) {
        rule.length = i + 1;

        cz_settle(&rule, values, i + 1, estimates);
        /* A defect can be small by chance, but then the one before it was not. */
        const double before = i > 0 && !rule.may_hasten
                                  ? fabs(values[i - 1][CZ_DEFECT]) *
                                        exp(-values[i][CZ_LYAPUNOV] * values[i][CZ_STEP_TIME])
                                  : 0;
        cz_evidence evidence = {.limit = cz_by_length(i + 1),
                                .defect = fmax(fmax(fabs(values[i][CZ_DEFECT]), before), 0),
                                .sums_all_runs = rule.may_hasten};
        memcpy(evidence.values, values[i], sizeof evidence.values);
        cz_floor_raise(floor, &evidence, estimates);
        trend->positions[i] = i + 1;
        memcpy(trend->estimates[i], estimates, sizeof *trend->estimates);
    }
    cz_settle_report(estimates, rule.method, results);
    return CZ_OK;
}
