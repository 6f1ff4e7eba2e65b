/* The post-pass, for a caller that has the map at hand. */
#ifndef CZ_ANALYSIS_ANALYSE_H
#define CZ_ANALYSIS_ANALYSE_H

#include <cyclezeta/analysis.h>

/* As cz_analyse, which makes the map again from the system. With a NULL map, as for a table, the
 * floors of the bars have only the system and the sums to go by. */
cz_status cz_analyse_map(const cz_map *map, const cz_system *system, const cz_expansion *expansion,
                         const cz_analysis_options *options, cz_results *results, cz_error *error);

#endif
