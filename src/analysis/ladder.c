#include "analysis/ladder.h"

#include "base/fail.h"
#include "record/results.h"

#include <math.h>

/* Below this there are too few lengths to resum, and no useful rung to compare with. */
static const double SMALLEST_CUTOFF = 1e3;

/* Between closer cutoffs the change is mostly noise. Set with known answers in view. */
static const double SMALLEST_RATIO = 3;

/* The error can stall for two decades, so the comparison reaches down by this factor. Set with
 * known answers in view. */
static const double SPAN = 1e3;

cz_status cz_analysis_check_cutoff(double cutoff, cz_error *error)
{
    if (!isfinite(cutoff))
        return CZ_FAIL(error, CZ_BAD_INPUT, "the cutoff is %g; give a finite number, such as 1e8",
                       cutoff);
    if (cutoff < SMALLEST_CUTOFF)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a cutoff of %.10g leaves too few cycles to resum; use %g or more", cutoff,
                       SMALLEST_CUTOFF);
    return CZ_OK;
}

static cz_status find_top(const cz_expansion *expansion, double cutoff, int *top, cz_error *error)
{
    if (expansion->rung_count < 1)
        return CZ_FAIL(error, CZ_BAD_INPUT, "there are no cycles to resum; run a search first");
    *top = expansion->rung_count - 1;
    if (cutoff != 0) {
        CZ_TRY(cz_analysis_check_cutoff(cutoff, error));
        const double lowest = expansion->rungs[0].cutoff;
        const double highest = expansion->rungs[*top].cutoff;
        if (cutoff > highest)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the cutoff %.10g is above the search's, %.10g; lower it, or search "
                           "further",
                           cutoff, highest);
        if (cutoff < lowest)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the cutoff %.10g is below the lowest stored, %.10g; raise it", cutoff,
                           lowest);
        while (expansion->rungs[*top].cutoff > cutoff)
            --*top;
    }
    return cz_analysis_check_cutoff(expansion->rungs[*top].cutoff, error);
}

cz_status cz_ladder_select(const cz_expansion *expansion, double cutoff, cz_ladder *ladder,
                           cz_results *results, cz_error *error)
{
    int top = 0;
    CZ_TRY(find_top(expansion, cutoff, &top, error));
    *ladder = (cz_ladder){.top = &expansion->rungs[top]};
    double above = ladder->top->cutoff;
    for (int index = top - 1; index >= 0 && ladder->lower_count < CZ_MAX_LOWER_RUNGS; index--) {
        const cz_rung *rung = &expansion->rungs[index];
        if (above * SPAN <= ladder->top->cutoff ||
            (ladder->lower_count > 0 && rung->cutoff < SMALLEST_CUTOFF))
            break;
        if (rung->cutoff * SMALLEST_RATIO <= above) {
            ladder->lower[ladder->lower_count++] = rung;
            above = rung->cutoff;
        }
    }

    if (cutoff != 0 && cutoff != ladder->top->cutoff)
        CZ_WARN(results, CZ_WARNING_LADDER,
                "no coefficients are stored at the cutoff %.10g, so the scan and the "
                "direct formula use %.10g",
                cutoff, ladder->top->cutoff);
    if (ladder->lower_count == 0)
        CZ_WARN(results, CZ_WARNING_LADDER,
                "there is no lower cutoff to compare with, so the error bars "
                "leave out the change with the cutoff and are too small");
    return CZ_OK;
}

double cz_ladder_remainder(const cz_ladder *ladder, int lower, double change, double rate)
{
    return change / expm1(rate * log(ladder->top->cutoff / ladder->lower[lower]->cutoff));
}
