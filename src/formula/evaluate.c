#include "formula/evaluate.h"

#include <float.h>
#include <tgmath.h>

#define REAL double
#define JET cz_jet
#define CONSTANT rounded
#define NAME(name) name
#include "formula/evaluate_generic.h"

#define REAL long double
#define JET cz_long_jet
#define CONSTANT constant
#define NAME(name) name##_long
#include "formula/evaluate_generic.h"

long double cz_step_fold(cz_step step, const long double operands[CZ_MAX_OPERANDS])
{
    cz_long_jet results[CZ_MAX_OPERANDS];
    for (int i = 0; i < CZ_MAX_OPERANDS; i++) {
        results[i] = (cz_long_jet){operands[i], 0};
        step.operands[i] = i;
    }
    return perform_long(&step, results, 0).value;
}

/* What a step's result gains as its operands go from `bases` by `gains`, where it becomes `value`.
 * The difference of the two results has the rounding of the larger. The integral of the step's
 * derivative has only its own, and is taken whenever it is good enough to agree. */
static long double gain_of(const cz_step *step, const cz_long_jet *bases, const long double *gains,
                           long double base, long double value)
{
    const long double node =
        0.387298334620741688518L; /* of Gauss and Legendre, on an interval of 1 */
    cz_step own = *step;
    long double integral = 0;
    for (int k = -1; k <= 1; k++) {
        cz_long_jet operands[CZ_MAX_OPERANDS] = {{0}};
        for (int i = 0; i < cz_operand_count(step->operation); i++) {
            const int from = step->operands[i];
            operands[i] =
                (cz_long_jet){bases[from].value + (0.5L + k * node) * gains[from], gains[from]};
            own.operands[i] = i;
        }
        integral += (k == 0 ? 8 : 5) / 18.0L * perform_long(&own, operands, 0).slope;
    }
    long double size = fmax(fabs(base), fabs(value));
    if (step->operation == CZ_SHIFT || step->operation == CZ_ADD || step->operation == CZ_SUBTRACT)
        size = INFINITY;
    return fabs(integral - (value - base)) <= 4 * LDBL_EPSILON * size ? integral : value - base;
}

cz_long_jet cz_program_evaluate_near(const cz_program *program, long double anchor, long double x)
{
    cz_long_jet bases[CZ_MAX_STEPS];
    cz_long_jet results[CZ_MAX_STEPS];
    long double gains[CZ_MAX_STEPS];
    cz_long_jet last = bases[0] = results[0] = (cz_long_jet){0, 0};
    for (int i = 0; i < program->count; i++) {
        const cz_step *step = &program->steps[i];
        const long double base = perform_long(step, bases, anchor).value;
        last = perform_long(step, results, x);
        bases[i] = (cz_long_jet){isfinite(base) ? base : last.value, 0};
        gains[i] = last.value - bases[i].value;
        if (isfinite(base) && cz_operand_count(step->operation) > 0)
            gains[i] = gain_of(step, bases, gains, base, last.value);
        last.value = bases[i].value + gains[i];
        results[i] = last;
    }
    return last;
}

static cz_long_jet evaluate_about(const cz_program *program, double anchor, long double x)
{
    return isnan(anchor) ? cz_program_evaluate_long(program, x)
                         : cz_program_evaluate_near(program, anchor, x);
}

/* Moves inwards by as little as will do, and never further than the rounding of a double. */
cz_long_jet cz_program_limit(const cz_program *program, long double x, double inside, double anchor)
{
    cz_long_jet jet = evaluate_about(program, anchor, x);
    if (!isnan(jet.value) && !isnan(jet.slope))
        return jet;
    const long double reach = 8 * DBL_EPSILON * fmax(fabs(x), fabs(inside - x));
    long double distance = x == 0 ? cbrt(LDBL_MIN) : LDBL_EPSILON * fabs(x);
    while (distance <= reach && (isnan(jet.value) || isnan(jet.slope))) {
        const cz_long_jet near =
            evaluate_about(program, anchor, x + copysign(distance, inside - x));
        if (isnan(jet.value))
            jet.value = near.value;
        jet.slope = isnan(near.value) ? near.value : near.slope;
        distance = fmax(4 * distance, reach * LDBL_EPSILON / DBL_EPSILON / 8);
    }
    return jet;
}
