/* Where a sweep's gamma reaches 1, and how steeply the averages vanish there. */
#ifndef CZ_JOB_TRANSITION_H
#define CZ_JOB_TRANSITION_H

#include <cyclezeta/record.h>

/* Sets the transition of a complete sweep, with no slope present if the sweep is too far away. */
void cz_transition_fit(cz_record *record);

#endif
