#include "search/search.h"

#include "base/fail.h"
#include "search/plain.h"
#include "search/tuned/prefixes.h"

#include <stdlib.h>

struct cz_search {
    cz_alphabet *alphabet;
    cz_units *words;
    cz_units *odd_words; /* for a folded alphabet only */
};

const char *cz_kernel_name(cz_kernel kernel)
{
    static const char *const names[CZ_KERNEL_COUNT] = {"auto", "plain", "portable", "avx2",
                                                       "avx512"};
    return names[kernel];
}

bool cz_kernel_available(cz_kernel kernel)
{
#ifdef CZ_X86_KERNELS
    if (kernel == CZ_KERNEL_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (kernel == CZ_KERNEL_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#endif
    return kernel <= CZ_KERNEL_PORTABLE;
}

static void ignore(const cz_batch *batch, void *context)
{
    (void)batch;
    (void)context;
}

cz_status cz_search_choose_kernel(const cz_map *map, double cutoff, cz_kernel *kernel,
                                  cz_error *why_plain, cz_error *error)
{
    if (*kernel >= CZ_KERNEL_COUNT || !cz_kernel_available(*kernel))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "this build or this processor lacks the kernel asked for; leave the choice "
                       "to the program");
    /* Nothing is lost by this, so it needs no warning. */
    if (map->stable.period > 0)
        *kernel = CZ_KERNEL_PLAIN;
    if (*kernel == CZ_KERNEL_PLAIN)
        return CZ_OK;
    cz_error reason;
    /* A small search, which meets the most curved words and goes deep enough into any laminar run.
     */
    const cz_status status = cz_search_all(map, CZ_KERNEL_PORTABLE, cz_by_stability(1e4),
                                           &(cz_sink){ignore, NULL}, &reason);
    if (status != CZ_OK)
        cz_error_set(status == CZ_BAD_INPUT ? why_plain : error, status, "%s", reason.message);
    if (status == CZ_BAD_INPUT) {
        if (*kernel != CZ_KERNEL_AUTO)
            return CZ_FAIL(error, CZ_BAD_INPUT, "%.900s; use the plain kernel", reason.message);
        if (cutoff > CZ_MAX_PLAIN_CUTOFF)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "%.900s, so it takes the plain kernel; lower the cutoff to %g or less",
                           reason.message, CZ_MAX_PLAIN_CUTOFF);
        *kernel = CZ_KERNEL_PLAIN;
        return CZ_OK;
    }
    for (int best = CZ_KERNEL_COUNT - 1; *kernel == CZ_KERNEL_AUTO; best--) {
        if (cz_kernel_available((cz_kernel)best))
            *kernel = (cz_kernel)best;
    }
    return status;
}

static cz_status init(cz_search *search, const cz_map *map, cz_kernel kernel, cz_truncation limit,
                      cz_error *error)
{
    static const cz_solver *const solvers[CZ_KERNEL_COUNT] = {
        [CZ_KERNEL_PORTABLE] = &cz_solver_portable,
#ifdef CZ_X86_KERNELS
        [CZ_KERNEL_AVX2] = &cz_solver_avx2,
        [CZ_KERNEL_AVX512] = &cz_solver_avx512,
#endif
    };
    if (kernel == CZ_KERNEL_PLAIN)
        return cz_plain_units_alloc(map, limit, NULL, &search->words, error);
    CZ_TRY(cz_alphabet_alloc(map, limit, &search->alphabet, error));
    const cz_solver *solver = solvers[kernel];
    if (search->alphabet->folded)
        CZ_TRY(
            cz_tuned_units_alloc(search->alphabet, solver, limit, true, &search->odd_words, error));
    return cz_tuned_units_alloc(search->alphabet, solver, limit, false, &search->words, error);
}

cz_status cz_search_alloc(const cz_map *map, cz_kernel kernel, cz_truncation limit,
                          cz_search **search, cz_error *error)
{
    *search = calloc(1, sizeof **search);
    return *search ? init(*search, map, kernel, limit, error) : CZ_FAIL_MEMORY(error);
}

void cz_search_free(cz_search *search)
{
    if (!search)
        return;
    cz_units_free(search->words);
    cz_units_free(search->odd_words);
    cz_alphabet_free(search->alphabet);
    free(search);
}

int64_t cz_search_unit_count(const cz_search *search)
{
    return cz_units_count(search->words) +
           (search->odd_words ? cz_units_count(search->odd_words) : 0);
}

/* The units grow with the cutoff. The other tables stop growing long before it is worth predicting.
 */
cz_table_bytes cz_search_bytes(const cz_search *search, double growth)
{
    cz_table_bytes bytes = {cz_units_bytes(search->words) * fmax(sqrt(growth), growth / 8), 0};
    if (search->alphabet) {
        const cz_suffixes *suffixes = cz_tuned_suffixes(search->words);
        bytes.kept += cz_alphabet_bytes(search->alphabet) + suffixes->bytes;
        bytes.passing = suffixes->peak_bytes - suffixes->bytes;
    }
    return bytes;
}

uint64_t cz_search_hash(const cz_search *search)
{
    return cz_units_hash(search->words,
                         search->odd_words ? cz_units_hash(search->odd_words, 0) : 0);
}

static void emit_fixed_points(const cz_alphabet *alphabet, const cz_sink *sink)
{
    cz_batch batch = {.kind = CZ_PRIMES, .sink = sink};
    for (int i = 0; i < alphabet->fixed_point_count; i++) {
        const cz_prime *point = &alphabet->fixed_points[i];
        batch.observable[batch.count] = point->observable;
        cz_batch_add(&batch, 1 / point->stability, 1, point->drift);
    }
    cz_batch_flush(&batch);
}

cz_status cz_search_run(cz_search *search, int64_t unit, const cz_sink *sink, cz_error *error)
{
    if (unit == 0 && search->alphabet)
        emit_fixed_points(search->alphabet, sink);
    const int64_t even = cz_units_count(search->words);
    return unit < even ? cz_units_run(search->words, unit, sink, error)
                       : cz_units_run(search->odd_words, unit - even, sink, error);
}

cz_status cz_search_all(const cz_map *map, cz_kernel kernel, cz_truncation limit,
                        const cz_sink *sink, cz_error *error)
{
    cz_search *search = NULL;
    cz_status status = cz_search_alloc(map, kernel, limit, &search, error);
    for (int64_t unit = 0; status == CZ_OK && unit < cz_search_unit_count(search); unit++)
        status = cz_search_run(search, unit, sink, error);
    cz_search_free(search);
    return status;
}
