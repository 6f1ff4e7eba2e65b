/* From the spectrum of the primes to the paper's direct sums, at any cutoff and with any window.
 * The logarithms of stabilities add in a pseudocycle, so on an even grid of them, a comb,
 * multiplying primes is a convolution. */
#ifndef CZ_ANALYSIS_COMB_H
#define CZ_ANALYSIS_COMB_H

#include "analysis/averages.h"

/* The pseudocycles, as masses on the grid of log|Lambda|. */
typedef struct {
    int top;           /* the last point that no cycle above the cutoff can touch */
    int channel_count; /* the masses of the later ones are not filled */
    double masses[CZ_SUM_COUNT][CZ_MAX_BINS];
    double primes[CZ_CHANNEL_COUNT][CZ_MAX_BINS]; /* scratch for cz_comb_fill */
} cz_comb;

/* Fails if the cutoff is higher than that of the search. */
cz_status cz_comb_fill(cz_comb *comb, const cz_spectrum *spectrum, double cutoff, cz_error *error);

/* The window I_(1 - Lambda / L)(p, q), a regularised incomplete beta function. It vanishes to order
 * p at the cutoff L, and differs from 1 at order q near Lambda = 0. */
typedef struct {
    int p;
    int q;
} cz_beta_window;

enum { CZ_BETA_WINDOWS = 4 };
extern const cz_beta_window cz_beta_windows[CZ_BETA_WINDOWS];

/* shape[i] = the window at i grid points below its cutoff. */
void cz_comb_shape(const cz_comb *comb, cz_beta_window window, double shape[CZ_MAX_BINS]);

/* The sums are taken at cutoffs this many grid points apart, from the top down. */
enum { CZ_SAMPLE_STEP = 16, CZ_MAX_SAMPLES = 256 };

/* The number of samples whose cutoffs are no less than `lowest`. */
int cz_comb_sample_count(const cz_comb *comb, double lowest);

/* The sums at one of those cutoffs, with each term times |Lambda|^power. */
void cz_comb_sample(const cz_comb *comb, const double *shape, int sample, double power,
                    double sums[CZ_SUM_COUNT]);

#endif
