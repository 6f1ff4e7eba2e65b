#include "check/tail.h"

#include <math.h>

/* The power of x in a term. It is at least 1 - alpha, so no alpha below 1 is resonant. */
static long double exponent(const cz_tail *tail, int term)
{
    return tail->power + (term - 1) * tail->alpha;
}

static long double binomial(long double top, int bottom)
{
    long double product = 1;
    for (int i = 0; i < bottom; i++)
        product *= (top - i) / (i + 1);
    return product;
}

/* Matches the powers of t in S(f(x)) - S(x) = (2 f(x))^power. */
cz_tail cz_tail_expand(int power, long double alpha)
{
    cz_tail tail = {.power = power, .alpha = alpha};
    for (int order = 0; order < CZ_TAIL_TERMS; order++) {
        long double rest = binomial(power, order);
        for (int term = 0; term < order; term++)
            rest -= tail.coefficients[term] * binomial(exponent(&tail, term), order - term + 1);
        tail.coefficients[order] = rest / exponent(&tail, order);
    }
    return tail;
}

static long double prefactor(const cz_tail *tail, long double x, long double growth)
{
    return powl(2 * x, tail->power) / growth;
}

long double cz_tail_sum(const cz_tail *tail, long double x, long double growth)
{
    long double sum = 0;
    for (int term = CZ_TAIL_TERMS - 1; term >= 0; term--)
        sum = sum * growth + tail->coefficients[term];
    return prefactor(tail, x, growth) * sum;
}

long double cz_tail_slope(const cz_tail *tail, long double x, long double growth)
{
    long double sum = 0;
    for (int term = CZ_TAIL_TERMS - 1; term >= 0; term--)
        sum = sum * growth + tail->coefficients[term] * exponent(tail, term);
    return prefactor(tail, x, growth) * sum / x;
}

/* Multiplies S' by the series of ln f' = ln(1 + (1 + alpha) t), and integrates term by term. */
long double cz_tail_stretching(const cz_tail *tail, long double x, long double growth)
{
    long double sum = 0;
    for (int order = CZ_TAIL_TERMS; order >= 1; order--) {
        long double product = 0;
        long double signed_power = -1;
        for (int log_term = 1; log_term <= order; log_term++) {
            const int term = order - log_term;
            signed_power *= -(1 + tail->alpha);
            product += tail->coefficients[term] * exponent(tail, term) * signed_power / log_term;
        }
        sum = (sum + product / exponent(tail, order)) * growth;
    }
    return prefactor(tail, x, growth) * sum;
}
