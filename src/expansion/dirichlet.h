/* A flow's zeta function is a Dirichlet series in exp(-s T). Its pseudocycles have no common
 * lengths by which to be summed in classes, so they are visited one by one. */
#ifndef CZ_EXPANSION_DIRICHLET_H
#define CZ_EXPANSION_DIRICHLET_H

#include "expansion/listed.h"
#include "expansion/totals.h"

/* Fails if the list, of a map or a flow, makes far more pseudocycles than a chaotic system would.
 */
cz_status cz_dirichlet_check_size(const cz_prime_list *list, double cutoff, cz_error *error);

/* Fills a zeroed expansion, with the ladder and the channels of these totals. */
cz_status cz_dirichlet_expand(const cz_prime_list *list, const cz_totals *ladder,
                              cz_expansion *expansion, cz_error *error);

#endif
