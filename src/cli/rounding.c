#include "cli/rounding.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Beyond this power of ten, either way, a value is written with an exponent. */
enum { PLAIN_DECADES = 5 };

static int decade(double positive)
{
    return (int)floor(log10(positive));
}

cli_digits cli_shortest(double value)
{
    cli_digits digits;
    /* From this precision up, %g writes 100 in full and drops trailing zeros by itself. */
    for (int precision = PLAIN_DECADES; precision <= DBL_DECIMAL_DIG; precision++) {
        snprintf(digits.text, sizeof digits.text, "%.*g", precision, value);
        if (strtod(digits.text, NULL) == value)
            break;
    }
    return digits;
}

static cli_digits round_without_exponent(double value, double error)
{
    /* Keeps an error of 0.0003 from being rounded up to 0.0004 for its last bit. */
    error *= 1 - 1e-12;
    int place = decade(error);
    if (error <= 1.9 * pow(10, place))
        place--;
    double units = ceil(error / pow(10, place));
    if (units == 10) {
        units = 1;
        place++;
    }

    const double unit = pow(10, place);
    /* printf does the rounding of decimals, exactly; what it cannot do is tens and above. */
    double shown = place > 0 ? round(value / unit) * unit : value;
    if (fabs(shown) <= unit / 2)
        shown = 0;
    cli_digits digits;
    snprintf(digits.text, sizeof digits.text, "%.*f(%.0f)", place < 0 ? -place : 0, shown,
             place > 0 ? units * unit : units);
    return digits;
}

cli_digits cli_round_to_error(double value, double error)
{
    cli_digits digits;
    if (error == 0)
        return cli_shortest(value);
    if (isinf(error)) {
        snprintf(digits.text, sizeof digits.text, "unresolved");
        return digits;
    }
    if (!isfinite(value) || isnan(error)) {
        snprintf(digits.text, sizeof digits.text, "%.3g(?)", value);
        return digits;
    }
    error = fmax(error, DBL_EPSILON * fabs(value));
    const int exponent = decade(fmax(fabs(value), error));
    if (abs(exponent) <= PLAIN_DECADES)
        return round_without_exponent(value, error);

    const double scale = pow(10, exponent);
    const cli_digits mantissa = round_without_exponent(value / scale, error / scale);
    snprintf(digits.text, sizeof digits.text, "%.48se%+03d", mantissa.text, exponent);
    return digits;
}

cli_digits cli_duration(double seconds)
{
    cli_digits digits;
    const double whole = round(seconds);
    const double minutes = floor(whole / 60);
    if (minutes < 1)
        snprintf(digits.text, sizeof digits.text, "%.*f s", whole == seconds ? 0 : 2, seconds);
    else if (minutes < 60)
        snprintf(digits.text, sizeof digits.text, "%.0f min %02.0f s", minutes, fmod(whole, 60));
    else
        snprintf(digits.text, sizeof digits.text, "%.0f h %02.0f min", floor(minutes / 60),
                 fmod(minutes, 60));
    return digits;
}
