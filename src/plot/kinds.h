/* The kinds of figure. Each call adds those that the source allows, which may be none. */
#ifndef CZ_PLOT_KINDS_H
#define CZ_PLOT_KINDS_H

#include "plot/figure.h"

cz_status cz_plot_map(cz_plot *plot, const cz_source *source, cz_error *error);
cz_status cz_plot_coefficients(cz_plot *plot, const cz_source *source, cz_error *error);
cz_status cz_plot_convergence(cz_plot *plot, const cz_source *source, cz_error *error);
cz_status cz_plot_spreading(cz_plot *plot, const cz_source *source, cz_error *error);
cz_status cz_plot_transport(cz_plot *plot, const cz_source *source, cz_error *error);
cz_status cz_plot_curves(cz_plot *plot, const cz_source *source, cz_error *error);
cz_status cz_plot_scaling(cz_plot *plot, const cz_source *source, cz_error *error);

typedef cz_status cz_quantity_figure(cz_plot *plot, const cz_source *source, cz_quantity quantity,
                                     cz_error *error);
cz_quantity_figure cz_plot_scan, cz_plot_lengths, cz_plot_sweep, cz_plot_simulation;

#endif
