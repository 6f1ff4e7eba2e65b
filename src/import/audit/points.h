/* Lists that have a row for each point of a cycle, and not one for the cycle. */
#ifndef CZ_IMPORT_AUDIT_POINTS_H
#define CZ_IMPORT_AUDIT_POINTS_H

#include "import/audit/words.h"

/* For a list with no itineraries. If its rows of length n come in equal sets of n, keeps one of
 * each. */
cz_status cz_audit_merge_points(cz_audit *audit, cz_error *error);

#endif
