/* Whether a list was cut by stability or by length, where, and what it lacks inside that cut. */
#ifndef CZ_IMPORT_AUDIT_EXTENT_H
#define CZ_IMPORT_AUDIT_EXTENT_H

#include "import/audit/words.h"

/* Guesses how the list was cut, and warns of what is missing inside that cut. */
cz_status cz_audit_judge_extent(const cz_audit *audit, cz_completeness *completeness,
                                cz_error *error);

#endif
