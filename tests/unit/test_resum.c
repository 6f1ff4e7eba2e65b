/* The resummation of single series whose leading coefficients are known. */
#include "reference.h"

#include "analysis/scan/resum.h"

static const double EXACT_TOLERANCE = 1e-10;

enum { LENGTH = 600 };

/* Adds factor (1 - z)^power to the series. */
static void add_power(double *series, int n_max, double factor, double power)
{
    long double term = factor;
    for (int n = 0; n <= n_max; n++) {
        series[n] += (double)term;
        term *= (n - (long double)power) / (n + 1);
    }
}

static cz_rounded resum(const double *series, int n_max, int n_prime, double z_prime,
                        int lowest_power, double gamma)
{
    cz_error error;
    cz_taylor taylor;
    assert_ok(cz_taylor_from_series(series, n_max, z_prime, n_prime, &taylor, &error));
    return cz_taylor_leading(&taylor, n_prime, lowest_power, gamma);
}

static void a_series_of_the_ansatz_is_resummed_exactly(void **state)
{
    (void)state;
    const double gammas[] = {1.01, 1 / 0.7, 1 / 0.5001, 2, 1 / 0.4999, 3, 3.3, 4};
    const double z_primes[] = {0, 0.3, 0.8};
    for (int g = 0; g < COUNT_OF(gammas); g++) {
        for (int lowest = 0; lowest <= 1; lowest++) {
            double series[LENGTH + 1] = {0};
            add_power(series, LENGTH, 0.75, lowest);
            add_power(series, LENGTH, -2, lowest + 1);
            add_power(series, LENGTH, 1.5, gammas[g]);
            add_power(series, LENGTH, 0.5, gammas[g] + 1);
            for (int z = 0; z < COUNT_OF(z_primes); z++)
                assert_close(resum(series, LENGTH, 7, z_primes[z], lowest, gammas[g]).value, 0.75,
                             EXACT_TOLERANCE);
        }
    }
}

static void integer_gamma_takes_logarithms(void **state)
{
    (void)state;
    for (int gamma = 2; gamma <= 10; gamma++) {
        /* log s, times s^gamma, plus 3 s */
        double series[LENGTH + 1] = {0};
        for (int n = 1; n <= LENGTH; n++)
            series[n] = -1.0 / n;
        for (int power = 0; power < gamma; power++)
            for (int n = LENGTH; n > 0; n--)
                series[n] -= series[n - 1];
        add_power(series, LENGTH, 3, 1);
        assert_close(resum(series, LENGTH, gamma, 0.25, 1, gamma).value, 3, EXACT_TOLERANCE);
    }
}

static void infinite_gamma_gives_the_plain_sums(void **state)
{
    (void)state;
    const double series[] = {1, -0.5, -0.3, -0.2};
    assert_close(resum(series, 3, 5, 0.4, 0, INFINITY).value, 0, EXACT_TOLERANCE);
    assert_close(resum(series, 3, 5, 0.4, 1, INFINITY).value, 0.5 + 0.6 + 0.6, EXACT_TOLERANCE);
}

static void a_long_series_is_resummed_close_to_one(void **state)
{
    (void)state;
    const int n_max = 1000000;
    double *series = test_calloc((size_t)n_max + 1, sizeof *series);
    add_power(series, n_max, 2, 0);
    add_power(series, n_max, 1, 1.25);
    assert_close(resum(series, n_max, 12, 0.9999, 0, 1.25).value, 2, EXACT_TOLERANCE);
    test_free(series);
}

static void the_rounding_estimate_covers_the_loss(void **state)
{
    (void)state;
    double series[LENGTH + 1] = {0};
    add_power(series, LENGTH, 1, 1);
    add_power(series, LENGTH, 1, 1.4);
    for (int n_prime = 1; n_prime <= CZ_MAX_ORDER; n_prime++) {
        for (int tenths = 0; tenths <= 7; tenths++) {
            const cz_rounded leading = resum(series, LENGTH, n_prime, tenths / 10.0, 1, 1.4);
            assert_close(leading.value, 1, leading.rounding);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_series_of_the_ansatz_is_resummed_exactly),
        cmocka_unit_test(integer_gamma_takes_logarithms),
        cmocka_unit_test(infinite_gamma_gives_the_plain_sums),
        cmocka_unit_test(a_long_series_is_resummed_close_to_one),
        cmocka_unit_test(the_rounding_estimate_covers_the_loss),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
