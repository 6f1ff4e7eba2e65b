#include "cli/number.h"

#include "base/prefix.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_DECIMAL = 127 };

/* Advances *text past one decimal. strtod is shown only the characters that a decimal can have,
 * or it would also take blanks, nan, inf and hexadecimal. */
static bool read_decimal(const char **text, double *number)
{
    const size_t length = strspn(*text, "0123456789+-.eEdD");
    if (length == 0 || length > LONGEST_DECIMAL)
        return false;
    char decimal[LONGEST_DECIMAL + 1] = {0};
    memcpy(decimal, *text, length);
    char *fortran_exponent = strpbrk(decimal, "dD");
    if (fortran_exponent)
        *fortran_exponent = 'e';

    char *end = NULL;
    errno = 0;
    *number = strtod(decimal, &end);
    *text += length;
    return errno == 0 && *end == '\0';
}

bool cli_number_parse(const char *text, double *number)
{
    double first = 0;
    if (!read_decimal(&text, &first))
        return false;
    *number = first;
    if (*text == '\0')
        return true;

    const bool power = cz_take_prefix(&text, "^") || cz_take_prefix(&text, "**");
    double second = 0;
    if (!(power || cz_take_prefix(&text, "/")) || !read_decimal(&text, &second) || *text != '\0')
        return false;
    /* As in print, -10^2 is -(10^2). */
    *number = power ? copysign(pow(fabs(first), second), first) : first / second;
    return isnormal(*number) || (first == 0 && *number == 0);
}
