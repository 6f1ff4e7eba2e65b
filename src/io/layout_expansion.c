/* /coefficients and /ladder: the expansion at the search's cutoff, and at the lower ones. */
#include "io/layout.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>

typedef struct {
    const char *name;
    const char *meaning;
} label;

static const label windows[CZ_WINDOW_COUNT] = {
    [CZ_SHARP] = {"sharp", "(-1)^k / |Lambda|"},
    [CZ_SMOOTHED] = {"smoothed", "(-1)^k (1 - (Lambda / lambda_max)^2) / |Lambda|"},
};

static const label terms[CZ_SERIES_COUNT] = {
    [CZ_SERIES_A] = {"a", "t"},
    [CZ_SERIES_B] = {"b", "t log|Lambda|"},
    [CZ_SERIES_C] = {"c", "t sigma^2 / 2"},
    [CZ_SERIES_D] = {"d", "t sigma"},
};

static const cz_field count_fields[] = {
    CZ_FIELD("prime_cycles", CZ_TYPE_UINT64, cz_rung, prime_cycles),
    CZ_FIELD("pseudocycles", CZ_TYPE_UINT64, cz_rung, pseudocycles),
    CZ_FIELD("n_max", CZ_TYPE_INT, cz_rung, n_max),
    CZ_FIELD("n_exact", CZ_TYPE_INT, cz_rung, n_exact),
    {0},
};

static cz_status transfer_window(const cz_store *store, const char *parent, int window,
                                 cz_rung *rung)
{
    const cz_path group = cz_path_join(parent, windows[window].name);
    CZ_TRY(cz_store_group(store, group.text));
    for (int series = 0; series < CZ_SERIES_COUNT; series++) {
        char description[CZ_TEXT_SIZE];
        snprintf(description, sizeof description,
                 "Element n is the sum of %s over the pseudocycles of length n with |Lambda| < "
                 "lambda_max, where t = %s for one of k primes",
                 terms[series].meaning, windows[window].meaning);

        const cz_path path = cz_path_join(group.text, terms[series].name);
        CZ_TRY(cz_store_numbers(store, path.text, description, NULL,
                                rung->coefficients[window][series], rung->n_max + 1));
    }
    return CZ_OK;
}

/* The rung's cutoff must lie above that of the rung `below` it. */
static cz_status transfer_rung(const cz_store *store, const char *path, double below, cz_rung *rung)
{
    CZ_TRY(cz_store_group(store, path));
    CZ_TRY(cz_store_attribute(store, path, "lambda_max", CZ_TYPE_DOUBLE, &rung->cutoff,
                              sizeof rung->cutoff));
    /* Only the lone rung of a truncation by length has no cutoff. */
    if (!(rung->cutoff > below) || (isinf(rung->cutoff) && below > 0))
        return cz_store_fail(store, path, "lambda_max");
    if (store->saving ? rung->period_step > 0 : cz_store_has_attribute(store, path, "period_step"))
        CZ_TRY(cz_store_attribute(store, path, "period_step", CZ_TYPE_DOUBLE, &rung->period_step,
                                  sizeof rung->period_step));
    CZ_TRY(cz_store_fields(store, path, count_fields, rung));
    if (rung->n_max < 0 || rung->n_max == INT_MAX)
        return cz_store_fail(store, path, "n_max");
    if (!store->saving) {
        CZ_TRY(cz_store_check_size(store, path, rung->n_max + 1.0));
        CZ_TRY(cz_rung_alloc(rung, rung->n_max, store->error));
    }
    for (int window = 0; window < CZ_WINDOW_COUNT; window++)
        CZ_TRY(transfer_window(store, path, window, rung));
    return CZ_OK;
}

cz_status cz_layout_expansion(const cz_store *store, cz_expansion *expansion)
{
    int lower_count = expansion->rung_count - 1;
    if (!cz_store_has_group(store, "/coefficients", lower_count >= 0))
        return CZ_OK;
    CZ_TRY(cz_store_group(store, "/ladder"));
    CZ_TRY(cz_store_count(store, "/ladder", "count", CZ_MAX_RUNGS - 1, &lower_count));
    expansion->rung_count = lower_count + 1;

    double below = 0;
    for (int index = 0; index < lower_count; index++) {
        cz_path path;
        snprintf(path.text, sizeof path.text, "/ladder/%02d", index);
        CZ_TRY(transfer_rung(store, path.text, below, &expansion->rungs[index]));
        below = expansion->rungs[index].cutoff;
    }
    cz_rung *top = &expansion->rungs[lower_count];
    CZ_TRY(transfer_rung(store, "/coefficients", below, top));
    /* The counts are repeated at the root for people to read. */
    return store->saving ? cz_store_fields(store, "/", count_fields, top) : CZ_OK;
}
