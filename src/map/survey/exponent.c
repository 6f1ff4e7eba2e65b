/* The exponent of a marginal point. At distances in geometric progression the local exponents of
 * f' - 1 differ from it by geometric sequences, one for each higher power in the map, and Wynn's
 * epsilon algorithm removes those without knowing the powers. */
#include "map/survey/survey.h"

enum { TERMS = 40, MAX_ORDER = 8, AGREEING = 4, MAX_SHRINKS = 800 };

static const double shrink = 0.9;
static const double greatest_noise = 1e-6;

typedef struct {
    long double log_distance;
    long double log_excess;
    double noise; /* of log_excess */
} probe;

static probe probe_at(const cz_map *map, int piece, double point, long double base, double offset)
{
    const double x = point + offset;
    const long double distance = fabsl((long double)x - point);
    const long double change = map->evaluate_long(map, piece, x).slope - base;
    const long double excess = base == 1 ? change : fabsl(change);
    const long double noise = map->epsilon * (1 + 1 / excess + fabs(point) / distance);
    return (probe){logl(distance), logl(excess), excess > 0 ? (double)noise : INFINITY};
}

/* The limit of a sequence, which is overwritten, and the scatter there. */
static double find_limit(long double column[TERMS], const double noises[TERMS], double *uncertainty)
{
    long double before[TERMS] = {0};
    double limit = NAN;
    *uncertainty = INFINITY;
    for (int order = 0; order <= 2 * MAX_ORDER; order++) {
        for (int k = 0; order % 2 == 0 && k + order + AGREEING <= TERMS; k++) {
            double spread = noises[k + order + AGREEING - 1];
            for (int j = 1; j < AGREEING; j++)
                spread += (double)fabsl(column[k + j] - column[k]);
            if (spread < *uncertainty) {
                *uncertainty = spread;
                limit = (double)column[k + 1];
            }
        }
        for (int k = 0; k + order + 1 < TERMS; k++) {
            const long double next = before[k + 1] + 1 / (column[k + 1] - column[k]);
            before[k] = column[k];
            column[k] = next;
        }
    }
    return limit;
}

/* Probes at distances in geometric progression, as far in as rounding allows. */
static void take_probes(const cz_map *map, int piece, double point, long double base, double reach,
                        probe probes[TERMS + 1])
{
    double depth = 1;
    for (int i = 0; i < MAX_SHRINKS; i++) {
        if (!(probe_at(map, piece, point, base, reach * depth * shrink).noise < greatest_noise))
            break;
        depth *= shrink;
    }
    for (int k = 0; k <= TERMS; k++)
        probes[k] = probe_at(map, piece, point, base, reach * pow(depth, (double)k / TERMS));
}

double cz_measure_exponent(const cz_map *map, int piece, double point, long double base,
                           double reach, double *uncertainty)
{
    probe probes[TERMS + 1];
    long double column[TERMS];
    double noises[TERMS];
    take_probes(map, piece, point, base, reach, probes);
    for (int k = 0; k < TERMS; k++) {
        const long double stride = probes[k].log_distance - probes[k + 1].log_distance;
        column[k] = (probes[k].log_excess - probes[k + 1].log_excess) / stride;
        noises[k] = probes[k + 1].noise / (double)stride;
    }
    return find_limit(column, noises, uncertainty);
}

double cz_measure_amplitude(const cz_map *map, const cz_branch *branch, int side, double exponent,
                            double *uncertainty)
{
    probe probes[TERMS + 1];
    long double column[TERMS];
    double noises[TERMS];
    take_probes(map, branch->piece, branch->fixed_point, 1,
                (branch->domain[side > 0] - branch->fixed_point) / 4, probes);
    for (int k = 0; k < TERMS; k++) {
        column[k] = probes[k].log_excess - exponent * probes[k].log_distance;
        noises[k] = probes[k].noise;
    }
    const double amplitude = exp(find_limit(column, noises, uncertainty));
    *uncertainty *= 10; /* as for the exponent, extrapolation understates its error */
    return amplitude;
}
