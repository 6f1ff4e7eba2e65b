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

/* Moves inwards by as little as will do, and never further than the rounding of a double. */
cz_long_jet cz_program_limit(const cz_program *program, long double x, double inside)
{
    cz_long_jet jet = cz_program_evaluate_long(program, x);
    if (!isnan(jet.value) && !isnan(jet.slope))
        return jet;
    const long double reach = 8 * DBL_EPSILON * fmax(fabs(x), fabs(inside - x));
    long double distance = x == 0 ? cbrt(LDBL_MIN) : LDBL_EPSILON * fabs(x);
    while (distance <= reach && (isnan(jet.value) || isnan(jet.slope))) {
        const cz_long_jet near =
            cz_program_evaluate_long(program, x + copysign(distance, inside - x));
        if (isnan(jet.value))
            jet.value = near.value;
        jet.slope = isnan(near.value) ? near.value : near.slope;
        distance = fmax(4 * distance, reach * LDBL_EPSILON / DBL_EPSILON / 8);
    }
    return jet;
}
