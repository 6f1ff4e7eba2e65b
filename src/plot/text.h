/* Words in a gnuplot script. */
#ifndef CZ_PLOT_TEXT_H
#define CZ_PLOT_TEXT_H

#include <stdio.h>

/* Writes a user's text as a string that gnuplot shows as typed, given `noenhanced`, and cannot run.
 * Long lines are folded, and what would not fit a figure ends in an ellipsis. Returns the lines. */
int cz_plot_quote(FILE *script, const char *text);

/* The Greek letter that a parameter's name spells, or else the name. */
const char *cz_plot_symbol(const char *name);

#endif
