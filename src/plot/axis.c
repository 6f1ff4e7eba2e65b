#include "plot/axis.h"

#include <math.h>

/* The ticks have eight digits, which tell them apart down to this relative range. */
static const double narrowest = 2e-6;
static const double margin = 0.1;

void cz_axis_include(cz_axis *axis, const cz_estimate *estimate, bool with_bar)
{
    if (!cz_is_finite(estimate))
        return;
    const double bar = with_bar ? estimate->error : 0;
    const double low = estimate->value - bar;
    const double high = estimate->value + bar;
    *axis = axis->filled ? (cz_axis){true, fmin(axis->low, low), fmax(axis->high, high)}
                         : (cz_axis){true, low, high};
}

void cz_axis_include_trend(cz_axis *axis, const cz_trend *trend, cz_quantity quantity, int first,
                           bool with_bars)
{
    for (int index = first; index < trend->count; index++)
        cz_axis_include(axis, &trend->estimates[index][quantity], with_bars);
}

void cz_axis_set_range(cz_figure *figure, const cz_axis *axis)
{
    if (!axis->filled)
        return;
    const double centre = (axis->low + axis->high) / 2;
    const double width = fmax(axis->high - axis->low, narrowest * fabs(centre));
    const double reach = width > 0 ? (0.5 + margin) * width : 1;
    cz_figure_set(figure, "set yrange [%.17g:%.17g]", centre - reach, centre + reach);
}

void cz_axis_set_label(cz_figure *figure, cz_quantity quantity)
{
    cz_figure_set(figure, "set ylabel '%s%s' noenhanced\nset format y '%%.8g'",
                  cz_quantities[quantity].label, cz_quantities[quantity].caption);
}
