/* Repeats of shorter cycles, in a list that has no itineraries to show them. */
#ifndef CZ_IMPORT_AUDIT_POWERS_H
#define CZ_IMPORT_AUDIT_POWERS_H

#include "import/audit/words.h"

/* Leaves out the rows whose numbers are those of a shorter cycle, gone round several times. */
cz_status cz_audit_find_powers(cz_audit *audit, cz_error *error);

#endif
