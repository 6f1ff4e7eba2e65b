/* The statistics of one return, from the density of the passages, for the laws of anomalous
 * transport. */
#ifndef CZ_OPERATOR_RETURNS_H
#define CZ_OPERATOR_RETURNS_H

#include "operator/transfer.h"
#include "record/law.h"

/* Sets the tails among the statistics of law.h, for each passage. Returns their relative
 * uncertainty. */
double cz_returns_find_tails(const cz_transfer *transfer, const long double *density,
                             double returns[CZ_RETURN_COUNT]);

#endif
