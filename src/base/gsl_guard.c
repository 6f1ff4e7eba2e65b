#include "base/gsl_guard.h"

#include <gsl/gsl_errno.h>
#include <stdatomic.h>

/* The handler belongs to the process, so the guards of all its threads are counted together. */
static void count_guards(int change)
{
    static atomic_flag busy = ATOMIC_FLAG_INIT;
    static int guards;
    static gsl_error_handler_t *callers_handler;
    while (atomic_flag_test_and_set(&busy))
        continue;
    if (guards == 0)
        callers_handler = gsl_set_error_handler_off();
    guards += change;
    if (guards == 0)
        gsl_set_error_handler(callers_handler);
    atomic_flag_clear(&busy);
}

void cz_gsl_guard(void)
{
    count_guards(1);
}

cz_status cz_gsl_release(cz_status status)
{
    count_guards(-1);
    return status;
}
