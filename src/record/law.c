#include "record/law.h"

#include "record/quantities.h"

#include <math.h>

/* Exponents that differ by less than this differ by rounding. */
static const double same = 1e-9;

static double rounded(double gamma)
{
    return fabs(gamma - round(gamma)) < same ? round(gamma) : gamma;
}

int cz_law_points(const cz_system *system, double gamma, cz_marginal points[CZ_MAX_MARGINALS])
{
    const int listed = system->structure.marginal_count;
    const int count = listed > 0 ? listed : gamma > 0;
    for (int i = 0; i < count; i++) {
        points[i] = i < listed ? system->structure.marginals[i] : (cz_marginal){0};
        if (points[i].gamma <= fmax(gamma, system->gamma) * (1 + same))
            points[i].gamma = gamma;
    }
    return count;
}

bool cz_exponents_differ(const cz_system *system)
{
    for (int i = 0; i < system->structure.marginal_count; i++)
        if (system->structure.marginals[i].gamma > system->gamma * (1 + same))
            return true;
    return false;
}

static void find_frame(cz_law *law, double drift, double tolerance)
{
    law->velocity = drift;
    law->flight_gamma = INFINITY;
    for (int i = 0, seen = 0; cz_law_lingers(law) && i < law->point_count; i++)
        if (law->points[i].gamma == law->gamma)
            law->velocity =
                seen++ == 0 || law->velocity == law->points[i].jump ? law->points[i].jump : NAN;
    for (int i = 0; i < law->point_count; i++) {
        law->flies[i] = !(fabs(law->points[i].jump - law->velocity) <= tolerance);
        law->flight_gamma =
            fmin(law->flight_gamma, law->flies[i] ? law->points[i].gamma : INFINITY);
    }
    for (int i = 0; i < law->point_count; i++)
        law->flies[i] &= law->points[i].gamma < law->flight_gamma + same;
}

/* Keeps the fastest growth, or all that tie for it. */
static void consider(cz_law *law, cz_spread_kind kind, double exponent, int log_power)
{
    const double lead = fabs(exponent - law->exponent) < same ? log_power - law->log_power
                                                              : exponent - law->exponent;
    if (lead < 0)
        return;
    for (cz_spread_kind other = 0; other < CZ_SPREAD_COUNT; other++)
        law->leads[other] = other == kind || (lead == 0 && law->leads[other]);
    law->exponent = exponent;
    law->log_power = log_power;
}

cz_law cz_law_of(const cz_system *system, double gamma, double drift, double tolerance,
                 bool returns_drift)
{
    cz_law law = {.steps = system->structure.iterate > 0 ? system->structure.iterate : 1,
                  .gamma = rounded(gamma)};
    law.point_count = cz_law_points(system, gamma, law.points);
    for (int i = 0; i < law.point_count; i++)
        law.points[i].gamma = rounded(law.points[i].gamma);
    find_frame(&law, drift, cz_law_lingers(&law) ? 0 : tolerance);
    if (!cz_quantity_applies(system, CZ_DIFFUSION))
        return law;
    const int borderline = law.gamma == 1;
    if (cz_law_lingers(&law))
        consider(&law, CZ_WAITS, law.gamma, -borderline);
    if (cz_law_lingers(&law) && returns_drift)
        consider(&law, CZ_DRIFTS, 2 * law.gamma, -3 * borderline);
    if (law.flight_gamma <= 2)
        consider(&law, CZ_FLIGHTS, 2 + fmin(law.gamma, 1) - law.flight_gamma,
                 (law.flight_gamma == 2) - borderline);
    return law;
}

/* The sum over the chosen points of their tails times a power of their jumps about `centre`. */
static double tail_moment(const cz_law *law, const double *returns, bool flying, double centre,
                          int power)
{
    double sum = 0;
    for (int i = 0; i < law->point_count; i++)
        if (flying ? law->flies[i] : law->points[i].gamma == law->gamma)
            sum += returns[CZ_RETURN_TAILS + i] * pow(law->points[i].jump - centre, power);
    return sum;
}

/* The Laplace transform of the time of a return is 1 - this times s^gamma, or s log(1 / s) at gamma
 * = 1, or s above that. */
static double time_scale(const cz_law *law, const double *returns)
{
    if (!cz_law_lingers(law))
        return returns[CZ_RETURN_STEPS];
    return tail_moment(law, returns, false, 0, 0) * (law->gamma < 1 ? tgamma(1 - law->gamma) : 1);
}

static double flight_amplitude(const cz_law *law, const double *returns)
{
    const double own = law->flight_gamma;
    const double velocity = isnan(law->velocity) ? tail_moment(law, returns, false, 0, 1) /
                                                       tail_moment(law, returns, false, 0, 0)
                                                 : law->velocity;
    const double stationary = cz_law_lingers(law) ? 1 : 1 / (own - 1);
    return 2 * tail_moment(law, returns, true, velocity, 2) * stationary *
           (own < 2 ? tgamma(2 - own) : 1) / (time_scale(law, returns) * tgamma(1 + law->exponent));
}

static double amplitude(const cz_law *law, const double *returns)
{
    const double scale = time_scale(law, returns);
    const double count = 1 / tgamma(1 + law->gamma);
    /* The variance of the Mittag-Leffler law, which the number of returns follows. */
    const double count_variance =
        law->gamma < 1 ? 2 / tgamma(1 + 2 * law->gamma) - count * count : 1;
    return (law->leads[CZ_WAITS] ? returns[CZ_RETURN_VARIANCE] * count / scale : 0) +
           (law->leads[CZ_DRIFTS] ? pow(returns[CZ_RETURN_JUMP] / scale, 2) * count_variance : 0) +
           (law->leads[CZ_FLIGHTS] ? flight_amplitude(law, returns) : 0);
}

double cz_law_value(const cz_law *law, const double returns[CZ_RETURN_COUNT], cz_quantity quantity)
{
    if (quantity == CZ_ANOMALOUS_LYAPUNOV && cz_law_lingers(law))
        return returns[CZ_RETURN_STRETCHING] /
               (time_scale(law, returns) * tgamma(1 + law->gamma) * pow(law->steps, law->gamma));
    if (!cz_law_spreads(law))
        return NAN;
    if (quantity == CZ_ANOMALOUS_DIFFUSION)
        return amplitude(law, returns) / pow(law->steps, law->exponent);
    if (quantity == CZ_ANOMALOUS_LOG_POWER && law->log_power != 0)
        return law->log_power;
    return quantity == CZ_ANOMALOUS_EXPONENT ? law->exponent : NAN;
}

static double power_law(double steps, double exponent, int log_power)
{
    return steps > 1 ? pow(steps, exponent) * pow(log(steps), log_power) : 0;
}

/* A young ensemble lacks the flights that would have begun before its start. */
static double share_of_stationary(double gamma, double steps, double age)
{
    const double end = 1 + age / steps;
    const double start = age / steps;
    if (gamma == 2)
        return 1;
    return 1 - (2 - gamma) * (pow(end, 3 - gamma) - pow(start, 3 - gamma)) +
           (3 - gamma) * start * (pow(end, 2 - gamma) - pow(start, 2 - gamma));
}

double cz_law_growth(const cz_law *law, cz_quantity quantity, double steps, double age)
{
    /* These go as the number of returns, which adds up over time. */
    if (quantity == CZ_ANOMALOUS_LYAPUNOV || law->leads[CZ_WAITS])
        return power_law(age + steps, law->gamma, -(law->gamma == 1)) -
               power_law(age, law->gamma, -(law->gamma == 1));
    const double growth = power_law(steps, law->exponent, law->log_power);
    if (!cz_law_lingers(law))
        return growth * share_of_stationary(law->flight_gamma, steps, age);
    return age == 0 ? growth : NAN;
}
