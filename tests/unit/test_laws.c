/* Each law of anomalous transport against a renewal process, whose moments follow exactly from a
 * recursion. A return takes more than n steps with the probability (1 + n)^-gamma. Meanwhile the
 * walker rests or flies, and at its end it may jump. */
#include "record/law.h"
#include "reference.h"

#include <gsl/gsl_sf_zeta.h>

enum { STEPS = 1 << 13 };

typedef struct {
    double gamma;
    double speed; /* to either side, at random */
    double jump;  /* its mean */
    double jump_square;
} process;

static double means[STEPS + 1];
static double squares[STEPS + 1];

static double survival(double gamma, int n)
{
    return pow(1 + n, -gamma);
}

static void solve(process walk)
{
    static double chances[STEPS + 1];
    for (int n = 1; n <= STEPS; n++) {
        chances[n] = survival(walk.gamma, n - 1) - survival(walk.gamma, n);
        double mean = 0;
        double square = survival(walk.gamma, n) * pow(walk.speed * n, 2);
        for (int k = 1; k <= n; k++) {
            mean += chances[k] * (walk.jump + means[n - k]);
            square += chances[k] * (walk.jump_square + walk.speed * walk.speed * k * k +
                                    2 * walk.jump * means[n - k] + squares[n - k]);
        }
        means[n] = mean;
        squares[n] = square;
    }
}

static double variance(int n)
{
    return squares[n] - means[n] * means[n];
}

/* The law's K for the process, whose two directions are two marginal points. */
static double predict(process walk, cz_law *law, cz_quantity quantity)
{
    const cz_system system = {.gamma = walk.gamma,
                              .structure = {.asymmetric = walk.jump != 0,
                                            .marginal_count = 2,
                                            .marginals = {{0, walk.gamma, walk.speed, 0, 0},
                                                          {1, walk.gamma, -walk.speed, 0, 0}}}};
    const double returns[CZ_RETURN_COUNT] = {[CZ_RETURN_STEPS] =
                                                 walk.gamma > 1 ? gsl_sf_zeta(walk.gamma) : NAN,
                                             [CZ_RETURN_STRETCHING] = walk.jump,
                                             [CZ_RETURN_JUMP] = walk.jump,
                                             [CZ_RETURN_VARIANCE] = walk.jump_square,
                                             [CZ_RETURN_TAILS] = 0.5,
                                             [CZ_RETURN_TAILS + 1] = 0.5};
    *law = cz_law_of(&system, walk.gamma, 0, 0, walk.jump != 0);
    return cz_law_value(law, returns, quantity);
}

/* With a logarithm the next term is smaller only by another, so K comes from a slope against log n.
 */
static double measure(const cz_law *law, cz_quantity quantity, double (*moment)(int),
                      double exponent, int log_power)
{
    if (log_power == 0)
        return moment(STEPS) / cz_law_growth(law, quantity, STEPS, 0);
    const double late = pow(moment(STEPS) / pow(STEPS, exponent), 1.0 / log_power);
    const double early = pow(moment(STEPS / 2) / pow(STEPS / 2.0, exponent), 1.0 / log_power);
    return pow((late - early) / M_LN2, log_power);
}

static void check(process walk, double exponent, int log_power, double tolerance)
{
    cz_law law;
    const double amplitude = predict(walk, &law, CZ_ANOMALOUS_DIFFUSION);
    assert_close(law.exponent, exponent, 1e-15);
    assert_int_equal(law.log_power, log_power);
    solve(walk);
    assert_close(measure(&law, CZ_ANOMALOUS_DIFFUSION, variance, exponent, log_power) / amplitude,
                 1, tolerance);
}

static double mean(int n)
{
    return means[n];
}

static void waiting_slows_the_spread(void **state)
{
    (void)state;
    check((process){0.6, 0, 0, 3}, 0.6, 0, 0.03);
    check((process){1, 0, 0, 3}, 1, -1, 0.03);
}

/* The mean sum of the jumps has the law of the stretching. */
static void a_mean_jump_spreads_with_the_number_of_returns(void **state)
{
    (void)state;
    cz_law law;
    for (int borderline = 0; borderline < 2; borderline++) {
        const process walk = {borderline ? 1 : 0.45, 0, 2, 4};
        check(walk, 2 * walk.gamma, -3 * borderline, borderline ? 0.15 : 0.05);
        const double amplitude = predict(walk, &law, CZ_ANOMALOUS_LYAPUNOV);
        assert_close(measure(&law, CZ_ANOMALOUS_LYAPUNOV, mean, walk.gamma, -borderline) /
                         amplitude,
                     1, 0.03);
    }
}

static void flights_hasten_the_spread(void **state)
{
    (void)state;
    check((process){0.4, 2, 0, 0}, 2, 0, 0.01);
    check((process){1, 2, 0, 0}, 2, -1, 0.03);
    check((process){1.5, 2, 0, 0}, 1.5, 0, 0.03);
    check((process){2, 2, 0, 0}, 1, 1, 0.01);
}

/* In the stationary state, what is left of the first run lasts k steps in proportion to the chance
 * of a run of k or more. */
static void a_stationary_start_gives_the_whole_amplitude(void **state)
{
    (void)state;
    const process walk = {1.5, 1, 0, 0};
    cz_law law;
    const double amplitude = predict(walk, &law, CZ_ANOMALOUS_DIFFUSION);
    solve(walk);
    double square = gsl_sf_hzeta(walk.gamma, STEPS + 1) * STEPS * STEPS;
    for (int k = 1; k <= STEPS; k++)
        square += survival(walk.gamma, k - 1) * ((double)k * k + squares[STEPS - k]);
    assert_close(square / gsl_sf_zeta(walk.gamma) / pow(STEPS, law.exponent) / amplitude, 1, 0.02);
    assert_close(cz_law_growth(&law, CZ_ANOMALOUS_DIFFUSION, 1e2, 1e8) / pow(1e2, law.exponent), 1,
                 1e-3);
}

static void rarer_flights_leave_diffusion_normal(void **state)
{
    (void)state;
    cz_law law;
    assert_true(isnan(predict((process){2.5, 1, 0, 0}, &law, CZ_ANOMALOUS_DIFFUSION)));
    assert_true(isnan(predict((process){1.5, 0, 0, 1}, &law, CZ_ANOMALOUS_EXPONENT)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(waiting_slows_the_spread),
        cmocka_unit_test(a_mean_jump_spreads_with_the_number_of_returns),
        cmocka_unit_test(flights_hasten_the_spread),
        cmocka_unit_test(a_stationary_start_gives_the_whole_amplitude),
        cmocka_unit_test(rarer_flights_leave_diffusion_normal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
