/* The diffusion coefficient and the Lyapunov exponent of a built-in map, through the library.
 *
 *     cc diffusion.c $(pkg-config --cflags --libs cyclezeta) -o diffusion
 *     ./diffusion    # or under mpirun
 */
#include <cyclezeta/cyclezeta.h>
#include <stdio.h>
#include <stdlib.h>

static cz_status make_map(cz_map **map, cz_error *error)
{
    cz_system system;
    cz_status status = cz_system_read("paper", &system, error);
    if (status == CZ_OK)
        status = cz_system_set(&system, "alpha", "0.7", error);
    return status == CZ_OK ? cz_map_alloc(&system, map, error) : status;
}

static void print(const cz_results *results, cz_quantity quantity)
{
    const cz_estimate *best = &results->best[quantity];
    if (best->present)
        printf("%s %.12f +- %.1e\n", cz_quantity_name(quantity), best->value, best->error);
}

int main(void)
{
    cz_error error;
    cz_map *map = NULL;
    cz_record record = {0};
    cz_status status = cz_parallel_start(&error);
    if (status == CZ_OK) {
        status = cz_parallel_agree(make_map(&map, &error), &error);
        if (status == CZ_OK)
            status = cz_run(map, &(cz_run_options){.cutoff = 1e7}, &record, &error);
        cz_parallel_stop();
    }
    if (status != CZ_OK)
        fprintf(stderr, "diffusion: %s\n", error.message);

    /* Only rank 0 has results. */
    print(&record.results, CZ_DIFFUSION);
    print(&record.results, CZ_LYAPUNOV);
    cz_record_free(&record);
    cz_map_free(map);
    return status == CZ_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
