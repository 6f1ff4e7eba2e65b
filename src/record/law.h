/* The laws of anomalous transport, which docs/anomalous.md derives. The cycles and the operator
 * each find the statistics of one return to the chaotic region in their own way, and both get
 * their amplitudes from those here. */
#ifndef CZ_RECORD_LAW_H
#define CZ_RECORD_LAW_H

#include <cyclezeta/analysis.h>

/* The ways in which an ensemble can spread. */
typedef enum {
    CZ_WAITS,   /* random jumps, between ever longer waits */
    CZ_DRIFTS,  /* jumps with a mean, whose number is random */
    CZ_FLIGHTS, /* laminar runs that move against the rest */
    CZ_SPREAD_COUNT
} cz_spread_kind;

/* The variance of the displacement goes as n^exponent (log n)^log_power. */
typedef struct {
    int point_count;
    cz_marginal points[CZ_MAX_MARGINALS];
    int steps; /* of the given map in one of the points' */
    double gamma;
    /* Of the frame in which the ensemble is at rest. NaN if the stickiest points differ in their
     * jumps, and gamma is at most 1. */
    double velocity;
    bool flies[CZ_MAX_MARGINALS]; /* the stickiest of the points that move in that frame */
    double flight_gamma;          /* theirs, or infinite */
    bool leads[CZ_SPREAD_COUNT];  /* none, if transport is normal */
    double exponent;
    int log_power;
} cz_law;

/* Lists the system's marginal points, with `gamma` in place of its own at the stickiest. */
int cz_law_points(const cz_system *system, double gamma, cz_marginal points[CZ_MAX_MARGINALS]);

/* Whether the system's marginal points have more than one gamma among them. */
bool cz_exponents_differ(const cz_system *system);

/* For a closed intermittent system. The drift, within its tolerance, matters only for gamma > 1.
 * For gamma <= 1, `returns_drift` says whether a return has a mean jump in the law's frame. */
cz_law cz_law_of(const cz_system *system, double gamma, double drift, double tolerance,
                 bool returns_drift);

static inline bool cz_law_spreads(const cz_law *law)
{
    return law->leads[CZ_WAITS] || law->leads[CZ_DRIFTS] || law->leads[CZ_FLIGHTS];
}

static inline bool cz_law_lingers(const cz_law *law)
{
    return law->gamma <= 1;
}

/* Whether the amplitudes depend on this point's tail. */
static inline bool cz_law_needs(const cz_law *law, int point)
{
    return (cz_law_lingers(law) && law->points[point].gamma == law->gamma) ||
           (law->leads[CZ_FLIGHTS] && law->flies[point]);
}

/* The statistics of a return, which may all have one common factor. The jump is in the law's frame.
 * A return has a run of more than n steps at point i with the probability CZ_RETURN_TAILS + i times
 * n^-gamma_i. */
enum {
    CZ_RETURN_STEPS, /* the mean, for gamma > 1 */
    CZ_RETURN_STRETCHING,
    CZ_RETURN_JUMP,
    CZ_RETURN_VARIANCE, /* of the jump, with its correlations */
    CZ_RETURN_TAILS,
    CZ_RETURN_COUNT = CZ_RETURN_TAILS + CZ_MAX_MARGINALS
};

/* A quantity whose formula is CZ_FROM_LAW, for one step of the given map. NaN if the law has no
 * such quantity, or a statistic that it needs is NaN. */
double cz_law_value(const cz_law *law, const double returns[CZ_RETURN_COUNT], cz_quantity quantity);

/* What K, or the amplitude of stretching, is multiplied by after so many steps of an ensemble that
 * was spread evenly `age` steps before those. NaN if that is not known. */
double cz_law_growth(const cz_law *law, cz_quantity quantity, double steps, double age);

#endif
