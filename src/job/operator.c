/* The operator as a job of its own, with a record and a file. */
#include "base/clock.h"
#include "base/fail.h"
#include "io/lock.h"
#include "io/provenance.h"
#include "operator/results.h"

#include <cyclezeta/operator.h>

cz_status cz_operator_run(const cz_map *map, const cz_operator_options *options, cz_record *record,
                          cz_error *error)
{
    const double start = cz_clock();
    cz_lock lock = {0};
    *record = (cz_record){.system = *cz_map_system(map)};
    cz_status status = cz_lock_claim(&lock, options->output, options->replace, error);
    if (status == CZ_OK)
        status = cz_operator_results_find(map, &options->curves, &record->results, error);
    record->complete = status == CZ_OK;
    cz_provenance_describe(&record->provenance, options->command_line);
    record->provenance.ranks = 1;
    record->provenance.seconds.post = cz_clock() - start;
    if (record->complete && options->output)
        status = cz_record_write(record, options->output, options->replace, error);
    cz_lock_release(&lock);
    return status;
}
