/* By default GSL aborts the program on an error. While the library works, GSL's handler is off
 * and its functions return a status or NaN; afterwards the caller has its own handler back. */
#ifndef CZ_BASE_GSL_GUARD_H
#define CZ_BASE_GSL_GUARD_H

#include <cyclezeta/error.h>

void cz_gsl_guard(void);
cz_status cz_gsl_release(cz_status status);

/* Evaluates a call that returns a status, with the handler off. Guards may nest. */
#define CZ_GUARDED(call) (cz_gsl_guard(), cz_gsl_release(call))

#endif
