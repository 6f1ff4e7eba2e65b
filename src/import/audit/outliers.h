/* Rows whose multipliers the rest of the list does not bear out, as after a slip in typing. */
#ifndef CZ_IMPORT_AUDIT_OUTLIERS_H
#define CZ_IMPORT_AUDIT_OUTLIERS_H

#include "import/audit/words.h"

/* Warns of them, and sets the audit's ceiling. They stay in the list. Returns the length of the
 * shortest, or 0 if there is none. */
int cz_audit_find_outliers(cz_audit *audit);

#endif
