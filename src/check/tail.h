/* Sums over the end of a backward orbit x, g(x), g(g(x)), ... into the marginal fixed point, where
 * g inverts f(x) = x (1 + t) and the growth t is proportional to x^alpha. */
#ifndef CZ_CHECK_TAIL_H
#define CZ_CHECK_TAIL_H

enum { CZ_TAIL_TERMS = 16 };

/* The asymptotic series S(x) = (2x)^power sum_j a_j t^(j - 1) for the sum of (2 g^n(x))^power. */
typedef struct {
    int power;
    long double alpha;
    long double coefficients[CZ_TAIL_TERMS];
} cz_tail;

/* For power >= 1 > alpha. */
cz_tail cz_tail_expand(int power, long double alpha);

/* S(x), S'(x) and the integral of S' ln f' from 0 to x. The growth at x must be small. */
long double cz_tail_sum(const cz_tail *tail, long double x, long double growth);
long double cz_tail_slope(const cz_tail *tail, long double x, long double growth);
long double cz_tail_stretching(const cz_tail *tail, long double x, long double growth);

#endif
