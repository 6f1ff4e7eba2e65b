#include "import/reader/numeral.h"

#include "import/reader/dress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NUMERAL_SIZE = 512, EXPONENT_DIGITS = 4, GROUP = 3, EXACT_DIGITS = 15 };

typedef struct {
    char digits[NUMERAL_SIZE + 16]; /* with room for an exponent */
    int count;
    int decimals;
    bool has_point;
} mantissa;

static int count_digits(const char *text)
{
    int count = 0;
    while (cz_is_digit(text[count]))
        count++;
    return count;
}

static const char *skip_spaces(const char *text)
{
    while (*text == ' ')
        text++;
    return text;
}

static int take_digits(const char **text, mantissa *number)
{
    const int count = count_digits(*text);
    memcpy(number->digits + number->count, *text, (size_t)count);
    number->count += count;
    *text += count;
    return count;
}

static bool take_mantissa(const char **text, cz_marks marks, mantissa *number)
{
    const int leading = take_digits(text, number);
    const char mark = **text;
    if (leading > 0 && leading <= GROUP && number->digits[0] != '0' && mark &&
        (mark == marks.thousands || mark == ' ' || mark == '\''))
        while (**text == mark && count_digits(*text + 1) == GROUP) {
            ++*text;
            take_digits(text, number);
        }
    number->has_point = **text == marks.decimal && (**text == '.' || cz_is_digit((*text)[1]));
    if (number->has_point) {
        ++*text;
        number->decimals = take_digits(text, number);
    }
    return number->count > 0;
}

/* Mathematica's 1.2`16. and the uncertainty of 1.23(4). Returns how many digits are uncertain. */
static int take_precision(const char **text)
{
    if (**text == '`')
        *text += strspn(*text, "`0123456789.");
    const int digits = **text == '(' ? count_digits(*text + 1) : 0;
    if (digits == 0 || (*text)[digits + 1] != ')')
        return 0;
    *text += digits + 2;
    return digits;
}

static bool take_power(const char **text, int *power)
{
    const char *at = skip_spaces(*text);
    const bool bracketed = *at == '(';
    at += bracketed;
    const int sign = *at == '-' ? -1 : 1;
    at += *at == '-' || *at == '+';
    const int digits = count_digits(at);
    if (digits == 0 || digits > EXPONENT_DIGITS || (bracketed && at[digits] != ')'))
        return false;
    for (int i = 0; i < digits; i++)
        *power = 10 * *power + sign * (at[i] - '0');
    *text = at + digits + bracketed;
    return true;
}

static bool take_exponent(const char **text, bool has_point, int *power)
{
    /* Fortran leaves out the letter to make room for a third digit. */
    if (has_point && (**text == '+' || **text == '-') && count_digits(*text + 1) == 3)
        return take_power(text, power);
    const char *at = skip_spaces(*text);
    if (*at && strchr("eEdDqQ", *at)) {
        at++;
    } else if (*at == '*' && at[1] == '^') {
        at += 2;
    } else if (*at) {
        at = skip_spaces(at + (*at == '*' || *at == 'x'));
        if (strncmp(at, "10^", 3) != 0)
            return true;
        at += 3;
    } else {
        return true;
    }
    *text = at;
    return take_power(text, power);
}

/* The decimal mark is folded into the exponent, so the locale has no say. */
static double value_of(mantissa *number, int power)
{
    if (power == 0 && number->count <= EXACT_DIGITS) {
        double value = 0;
        for (int i = 0; i < number->count; i++)
            value = 10 * value + (number->digits[i] - '0');
        return value;
    }
    char *end = stpcpy(number->digits + number->count, power < 0 ? "e-" : "e");
    for (int place = 10000; place > 0; place /= 10)
        *end++ = (char)('0' + abs(power) / place % 10);
    *end = '\0';
    return strtod(number->digits, NULL);
}

static bool read_plain(const char *text, cz_marks marks, cz_numeral *numeral)
{
    text = skip_spaces(text);
    const bool bracketed = *text == '(';
    const bool has_sign = bracketed || *text == '-' || *text == '+';
    bool negative = bracketed || *text == '-';
    text = skip_spaces(text + has_sign);

    mantissa number;
    number.count = number.decimals = 0;
    number.has_point = false;
    if (*text == '1' && strncmp(text, "10^", 3) == 0)
        number.digits[number.count++] = '1';
    else if (!take_mantissa(&text, marks, &number))
        return false;
    const int uncertain = take_precision(&text);
    int power = 0;
    if (!take_exponent(&text, number.has_point, &power) || (bracketed && *text++ != ')'))
        return false;
    if (!has_sign && *text == '-') {
        negative = true;
        text++;
    }
    if (*skip_spaces(text))
        return false;

    int padding = 0;
    while (padding < number.count - 1 && number.digits[number.count - 1 - padding] == '0')
        padding++;
    power -= number.decimals;
    const double size = value_of(&number, power);
    *numeral = (cz_numeral){negative ? -size : size, power + padding + uncertain, bracketed};
    return isfinite(size);
}

bool cz_numeral_read(const char *text, cz_marks marks, cz_numeral *numeral)
{
    if (strnlen(text, NUMERAL_SIZE) == NUMERAL_SIZE)
        return false;
    if (read_plain(text, marks, numeral))
        return true;
    char plain[NUMERAL_SIZE];
    if (!cz_undress(text, plain, sizeof plain))
        return false;
    char *end = plain;
    for (const char *at = plain; *at; at++)
        if (*at != '{' && *at != '}')
            *end++ = *at;
    *end = '\0';
    return read_plain(plain, marks, numeral);
}

double cz_numeral_rounding(const cz_numeral *numeral)
{
    /* A whole unit, since some tables are cut rather than rounded. */
    return pow(10, numeral->last_place);
}
