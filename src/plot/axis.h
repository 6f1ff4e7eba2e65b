/* The vertical axis of a panel that shows a quantity. */
#ifndef CZ_PLOT_AXIS_H
#define CZ_PLOT_AXIS_H

#include "plot/figure.h"

/* What a panel must show. Zeroed, it holds nothing. */
typedef struct {
    bool filled;
    double low;
    double high;
} cz_axis;

/* Makes room for the estimate, if it is not NULL and can be drawn. */
void cz_axis_include(cz_axis *axis, const cz_estimate *estimate, bool with_bar);

/* The same for a trend's estimates from the index `first` on. */
void cz_axis_include_trend(cz_axis *axis, const cz_trend *trend, cz_quantity quantity, int first,
                           bool with_bars);

/* Sets the range, never so narrow that two ticks would read the same. */
void cz_axis_set_range(cz_figure *figure, const cz_axis *axis);

void cz_axis_set_label(cz_figure *figure, cz_quantity quantity);

#endif
