#include "base/fail.h"

#include <stdarg.h>
#include <stdio.h>

void cz_error_set(cz_error *error, cz_status status, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
