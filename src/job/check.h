/* The transfer operator's check on the results of the cycles. */
#ifndef CZ_JOB_CHECK_H
#define CZ_JOB_CHECK_H

#include <cyclezeta/analysis.h>

/* Sets results->check, and warns of a value that is more than three bars from it, or has none.
 * Changes no estimate. The map may be NULL, if it could not be made again. */
void cz_check_results(const cz_map *map, cz_results *results);

#endif
