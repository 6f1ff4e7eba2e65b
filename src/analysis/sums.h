/* From the spectrum of the primes to the paper's direct sums, at any cutoff and with any window. */
#ifndef CZ_ANALYSIS_SUMS_H
#define CZ_ANALYSIS_SUMS_H

#include <cyclezeta/expansion.h>

/* With t = (-1)^k / |Lambda|, sums over pseudocycles of: */
typedef enum {
    CZ_SUM_FLOW,      /* t: the paper's a_0, whose limit is 0 */
    CZ_SUM_LENGTH,    /* t n: minus its a_1 */
    CZ_SUM_LOGARITHM, /* t log|Lambda|: its b_0 */
    CZ_SUM_DRIFT,     /* t sigma^2 / 2: its c_0 */
    CZ_SUM_COUNT
} cz_sum;

/* The pseudocycles, as masses on the grid of log|Lambda|. */
typedef struct {
    int top; /* the last point that no cycle above the cutoff can touch */
    double masses[CZ_SUM_COUNT][CZ_MAX_CELLS];
} cz_comb;

/* The cutoff is no higher than that of the search. */
void cz_comb_fill(cz_comb *comb, const cz_spectrum *spectrum, double cutoff);

/* The window I_(1 - Lambda / L)(p, q), a regularised incomplete beta function. It vanishes to order
 * p at the cutoff L, and differs from 1 at order q near Lambda = 0. */
typedef struct {
    double p;
    double q;
} cz_beta_window;

/* The sums are taken at cutoffs this many grid points apart, from the top down. */
enum { CZ_SAMPLE_STEP = 16, CZ_MAX_SAMPLES = 256 };

/* Fills samples[sum][i] for i < count. */
void cz_comb_sample(const cz_comb *comb, cz_beta_window window, int count,
                    double samples[CZ_SUM_COUNT][CZ_MAX_SAMPLES]);

#endif
