/* Measures the exponent and the amplitudes of anomalous transport in a simulation. */
#ifndef CZ_SIMULATE_GROWTH_H
#define CZ_SIMULATE_GROWTH_H

#include "record/law.h"
#include "simulate/moments.h"

/* The law that the map's marginal points and the measured drift give. */
cz_law cz_growth_law(const cz_system *system, const cz_estimate *drift);

/* Adds to the estimates at one length, which have the ordinary ones. `earlier` may be NULL. The
 * ensemble was `age` steps old when it was first measured. */
void cz_growth_measure(const cz_law *law, const cz_snapshot *earlier, const cz_snapshot *later,
                       double age, cz_estimate estimates[CZ_QUANTITY_COUNT]);

#endif
