/* The zeta function expanded over pseudocycles: what a search leaves behind. */
#ifndef CYCLEZETA_EXPANSION_H
#define CYCLEZETA_EXPANSION_H

#include <cyclezeta/error.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A smoothed term is the sharp one times 1 - (Lambda / cutoff)^2. */
typedef enum { CZ_SHARP, CZ_SMOOTHED, CZ_WINDOW_COUNT } cz_window;

/* With t = (-1)^k / |Lambda| for a pseudocycle of k primes, the sums over each length of: */
typedef enum {
    CZ_SERIES_A, /* t, the paper's a-hat */
    CZ_SERIES_B, /* t log|Lambda|, its b-hat */
    CZ_SERIES_C, /* t sigma^2 / 2, its c-hat */
    CZ_SERIES_D, /* t sigma, which is zero for a map with parity symmetry */
    CZ_SERIES_COUNT
} cz_series;

/* The expansion at one cutoff. Counts leave out marginal fixed points and the empty pseudocycle. */
typedef struct {
    double cutoff; /* Lambda_max */
    uint64_t prime_cycles;
    uint64_t pseudocycles;
    int n_max;   /* the length of the longest pseudocycle */
    int n_exact; /* no pseudocycle of this length or less is cut off */
    /* 0 for a map. For a flow, index n stands for a period of n times this, and each pseudocycle is
     * shared among the four nearest so as to keep the moments of its period up to the third. */
    double period_step;
    double *coefficients[CZ_WINDOW_COUNT][CZ_SERIES_COUNT]; /* each indexed 0 .. n_max */
} cz_rung;

/* The steps in the shortest period of a flow. */
enum { CZ_STEPS_PER_PERIOD = 32 };

/* The spectrum is -log(1 / zeta) at z = 1, resolved in log|Lambda|. Repeat r of a prime adds
 * t = 1 / (r |Lambda_p|^r) to the bin nearest to CZ_BINS_PER_UNIT r log|Lambda_p|, times each
 * of these, times each power of its offset from that bin. */
typedef enum {
    CZ_CHANNEL_ONE,
    CZ_CHANNEL_LENGTH,       /* r n_p */
    CZ_CHANNEL_DRIFT_SQUARE, /* (r sigma_p)^2 */
    /* These three are kept only for a map with a drift or an observable, */
    CZ_CHANNEL_LENGTH_SQUARE,
    CZ_CHANNEL_DRIFT,
    CZ_CHANNEL_DRIFT_LENGTH,
    /* and these only for one with an observable, which is summed round the cycle. */
    CZ_CHANNEL_OBSERVABLE,
    CZ_CHANNEL_OBSERVABLE_SQUARE,
    CZ_CHANNEL_OBSERVABLE_LENGTH,
    CZ_CHANNEL_COUNT
} cz_channel;

enum { CZ_BINS_PER_UNIT = 256, CZ_OFFSET_POWERS = 4, CZ_MAX_BINS = 40 * CZ_BINS_PER_UNIT };

/* Where the interface or a file says "cell" of a spectrum, it means a bin. */
enum { CZ_CELLS_PER_UNIT = CZ_BINS_PER_UNIT, CZ_MAX_CELLS = CZ_MAX_BINS };

typedef struct {
    int cell_count;                                         /* 0 where there is no spectrum */
    int channel_count;                                      /* the later channels are zero */
    double (*channels[CZ_CHANNEL_COUNT])[CZ_OFFSET_POWERS]; /* each indexed [bin][power] */
} cz_spectrum;

enum { CZ_MAX_RUNGS = 20 };

/* A truncation by length gives one rung, whose cutoff is infinite, and no spectrum. */
enum { CZ_MAX_LENGTH = 32 };

typedef struct {
    int length;       /* in symbols */
    double period;    /* in time; for a map, the length again */
    double stability; /* with its sign */
    double multiplicity;
    double drift;
    double observable;
    size_t row; /* of an imported list; read only while it is imported */
} cz_prime;

enum { CZ_MAX_MULTIPLIERS = 256 };

/* Repeat r of a prime weighs 1 / |Lambda^r|, over 1 - Lambda^-r to the power given here. */
typedef enum {
    CZ_ZETA_FUNCTION = 0,
    CZ_DETERMINANT_1D = 1,
    CZ_DETERMINANT_AREA_PRESERVING = 2
} cz_determinant;

/* Every prime up to a length, one by one, for the expansions that need more than sums. */
typedef struct {
    int length_max; /* 0 where there is no table */
    cz_determinant determinant;
    size_t count;
    cz_prime *primes;
    /* If there are several multipliers: those that are not marginal, as [prime][multiplier][real,
     * imaginary] and padded with zeros. Each expanding one then has its own factor 1 - Lambda^-r,
     * to the same power. With a power of 1, each contracting one has a factor 1 - Lambda^r. */
    int spectrum_size;
    double *spectra;
} cz_table;

/* Where transport is anomalous: the cycles with one endless laminar run, from which the probability
 * of a long run follows. Each marginal point has the bins of one more channel of the spectrum. */
typedef struct {
    int point_count; /* 0 where there are none */
    int bin_count;
    double cutoff;
    double uncertainty;               /* relative, of a factor that the map gave */
    double (*bins)[CZ_OFFSET_POWERS]; /* indexed [point * bin_count + bin][power] */
} cz_arrivals;

/* A ladder of cutoffs in rising order: the powers of ten below the search's cutoff, then that. */
typedef struct {
    int rung_count;
    cz_rung rungs[CZ_MAX_RUNGS];
    cz_spectrum spectrum;
    cz_table short_cycles; /* of a hyperbolic map */
    cz_arrivals arrivals;
} cz_expansion;

/* Sets n_max and gives the rung zeroed arrays, which cz_expansion_free releases. */
cz_status cz_rung_alloc(cz_rung *rung, int n_max, cz_error *error);

/* The same for the spectrum, with a channel_count of 3. */
cz_status cz_spectrum_alloc(cz_spectrum *spectrum, int cell_count, cz_error *error);

/* Releases the arrays and zeroes the struct. Safe on a zeroed struct. */
void cz_expansion_free(cz_expansion *expansion);

#ifdef __cplusplus
}
#endif

#endif
