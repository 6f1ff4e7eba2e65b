/* Splits the ranks into the even and the odd, which each run another map at the same time. */
#include <cyclezeta/communicator.h>
#include <cyclezeta/cyclezeta.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    static cz_record record;
    int rank = 0;
    MPI_Comm half = MPI_COMM_NULL;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    const double alpha = rank % 2 ? 0.3 : 0.7;
    cz_map *map = NULL;
    const bool done = cz_parallel_start_on(half, NULL) == CZ_OK &&
                      cz_map_alloc_paper(alpha, &map, NULL) == CZ_OK &&
                      cz_run(map, &(cz_run_options){.cutoff = 1e6}, &record, NULL) == CZ_OK;
    if (done && cz_parallel_rank() == 0)
        printf("%g %d %.17g\n", alpha, record.provenance.ranks,
               record.results.best[CZ_DIFFUSION].value);
    cz_parallel_stop();
    cz_record_free(&record);
    cz_map_free(map);
    MPI_Comm_free(&half);
    MPI_Finalize();
    return !done;
}
