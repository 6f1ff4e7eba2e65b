/* What every unit test needs: cmocka, comparisons of reals, and the tables in tests/data. */
#ifndef CZ_TESTS_REFERENCE_H
#define CZ_TESTS_REFERENCE_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <cyclezeta/record.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define assert_close(actual, expected, tolerance)                                                  \
    do {                                                                                           \
        const double got = (actual), wanted = (expected), allowed = (tolerance);                   \
        if (!(fabs(got - wanted) <= allowed))                                                      \
            fail_msg("%s is %.17g, not %.17g to within %.3g", #actual, got, wanted, allowed);      \
    } while (0)

/* For a library call whose cz_error is the local variable `error`. */
#define assert_ok(call)                                                                            \
    do {                                                                                           \
        if ((call) != CZ_OK)                                                                       \
            fail_msg("%s: %s", #call, error.message);                                              \
    } while (0)

enum { REFERENCE_MAX_ROWS = 256, REFERENCE_MAX_COLUMNS = 8 };

typedef struct {
    int rows;
    double values[REFERENCE_MAX_ROWS][REFERENCE_MAX_COLUMNS]; /* NaN for an empty field */
} reference_table;

/* Loads tests/data/`name`, less its header. */
static inline void reference_load(const char *name, reference_table *table)
{
    const char *root = getenv("top_srcdir");
    char line[4096];
    snprintf(line, sizeof line, "%s/tests/data/%s", root ? root : "..", name);
    FILE *file = fopen(line, "r");
    assert_non_null(file);
    assert_non_null(fgets(line, sizeof line, file));
    for (table->rows = 0; fgets(line, sizeof line, file); table->rows++) {
        assert_true(table->rows < REFERENCE_MAX_ROWS);
        char *field = line;
        for (int column = 0; column < REFERENCE_MAX_COLUMNS; column++) {
            char *end = NULL;
            const double value = strtod(field, &end);
            table->values[table->rows][column] = end == field ? NAN : value;
            field = *end == ',' ? end + 1 : end;
        }
    }
    fclose(file);
}

/* Under the sanitizers a long case is cut short or skipped, if shorter ones reach the same code. */
static inline bool sanitized(void)
{
    const char *flags = getenv("SANITIZED");
    return flags && *flags;
}

static inline void assert_same_rung(const cz_rung *a, const cz_rung *b, double tolerance)
{
    assert_int_equal(a->prime_cycles, b->prime_cycles);
    assert_int_equal(a->pseudocycles, b->pseudocycles);
    assert_int_equal(a->n_max, b->n_max);
    assert_int_equal(a->n_exact, b->n_exact);
    for (int window = 0; window < CZ_WINDOW_COUNT; window++) {
        for (int series = 0; series < CZ_SERIES_COUNT; series++) {
            for (int n = 0; n <= a->n_max; n++)
                assert_close(a->coefficients[window][series][n], b->coefficients[window][series][n],
                             tolerance);
        }
    }
}

#endif
