/* What the results of an imported table need besides, since no map vouches for it. */
#ifndef CZ_ANALYSIS_TABLES_H
#define CZ_ANALYSIS_TABLES_H

#include <cyclezeta/analysis.h>

/* Widens the bars of a table that has gaps, and says what its exponent is. Call it once the
 * headlines are chosen. */
void cz_table_judge(const cz_system *system, double gamma, cz_results *results);

#endif
