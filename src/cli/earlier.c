#include "cli/earlier.h"

#include "base/fail.h"
#include "cli/groups.h"
#include "cli/stages.h"
#include "parallel/collective.h"
#include "record/record.h"

#include <string.h>
#include <unistd.h>

static cz_status read_file(const char *path, bool sweep, const char *missing, cli_earlier *earlier,
                           cz_error *error)
{
    if (!path)
        return CZ_FAIL(error, CZ_BAD_INPUT, "--resume needs the output file; name it with -o");
    if (access(path, F_OK) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "there is no '%s' to resume; check the name, or give %s to start afresh",
                       path, missing);
    cz_record record;
    CZ_TRY(cz_record_read(path, &record, error));
    const cz_status status =
        cz_record_expect(&record, path, sweep ? CZ_KIND(SWEEP) : CZ_KIND(RUN) | CZ_KIND(CHECKPOINT),
                         sweep ? "not a sweep to resume" : "not a run to resume", error);
    *earlier = (cli_earlier){.system = record.system,
                             .cutoff = record.cutoff,
                             .length_max = record.length_max,
                             .shard = cz_record_shard(&record),
                             .count = record.sweep.by_value.count,
                             .checked = record.sweep.checks.count > 0};
    memcpy(earlier->parameter, record.sweep.parameter, sizeof earlier->parameter);
    for (int i = 0; i < earlier->count && i < CZ_MAX_SWEEP_VALUES; i++)
        earlier->values[i] = record.sweep.by_value.positions[i];
    cz_record_free(&record);
    return status;
}

/* Only rank 0 reads the file, whose checkpoint may be large. */
cz_status cli_earlier_read(cli_arguments *arguments, cli_earlier *earlier, cz_error *error)
{
    const bool sweep = arguments->command == &cli_sweep_command;
    const char *missing =
        sweep || cli_map_is_given(arguments) ? cli_missing(arguments) : "the map and --lambda-max";
    if (!missing || !cli_given(arguments, &cli_resume_option))
        return CZ_OK;
    const char *path = cli_text(arguments, &cli_output_option);
    CZ_TRY(cz_parallel_agree(
        cz_parallel_leads() ? read_file(path, sweep, missing, earlier, error) : CZ_OK, error));
    cz_parallel_broadcast(earlier, sizeof *earlier);
    arguments->earlier = earlier;
    return CZ_OK;
}
