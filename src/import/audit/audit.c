/* Takes out of a list the rows that are no unstable primes, and says which they were. */

#include "base/fail.h"
#include "import/audit/extent.h"
#include "import/audit/outliers.h"
#include "import/audit/points.h"
#include "import/audit/powers.h"
#include "import/spectra.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In log|Lambda|. A multiplier of 1 is seldom computed more closely. */
static const double marginal_tolerance = 1e-6;

static void leave_out_stable(cz_audit *audit)
{
    cz_findings marginal = {0};
    cz_findings stable = {0};
    for (size_t row = 0; row < audit->list->count; row++) {
        const double logarithm = log(fabs(audit->list->stabilities[row]));
        audit->logarithms[row] = logarithm;
        if (logarithm > marginal_tolerance)
            continue;
        audit->left_out[row] = true;
        cz_findings_add(logarithm < -marginal_tolerance ? &stable : &marginal, "line %d",
                        cz_audit_line(audit, row));
    }
    cz_findings_warn(&marginal, CZ_WARNING_SUSPECT_ROWS,
                     "marginal cycles, with |Lambda| = 1, are left out",
                     "; --gamma accounts for their effect", audit->warnings);
    cz_findings_warn(&stable, CZ_WARNING_SUSPECT_ROWS,
                     "stable cycles, with |Lambda| < 1, are left out", "", audit->warnings);
}

static void compact(void *array, size_t size, const bool *left_out, size_t count)
{
    char *bytes = array;
    size_t kept = 0;
    for (size_t row = 0; bytes && row < count; row++) {
        if (!left_out[row] && kept < row)
            memcpy(bytes + kept * size, bytes + row * size, size);
        kept += !left_out[row];
    }
}

static void remove_rows(cz_cycle_list *list, const bool *left_out)
{
    const size_t count = list->count;
    compact(list->stabilities, sizeof(double), left_out, count);
    compact(list->lengths, sizeof(int), left_out, count);
    compact(list->periods, sizeof(double), left_out, count);
    compact(list->multiplicities, sizeof(int), left_out, count);
    compact((void *)list->words, sizeof(char *), left_out, count);
    compact(list->spectra, 2 * (size_t)list->spectrum_size * sizeof(double), left_out, count);
    compact(list->lines, sizeof(int), left_out, count);
    for (int i = 0; i < list->drift_count; i++)
        compact(list->drifts[i].values, sizeof(double), left_out, count);
    for (int i = 0; i < list->observable_count; i++)
        compact(list->observables[i].values, sizeof(double), left_out, count);
    for (size_t row = 0; row < count; row++)
        list->count -= left_out[row];
}

static cz_status examine(cz_audit *audit, cz_completeness *completeness, cz_error *error)
{
    leave_out_stable(audit);
    if (!memchr(audit->left_out, false, audit->list->count))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "no cycle in the table is unstable; give the expanding multiplier, with "
                       "|Lambda| > 1, or name its column with --columns stability=NUMBER, or "
                       "exponent=NUMBER if it holds Floquet exponents");
    if (audit->list->words)
        CZ_TRY(cz_audit_index_words(audit, error));
    if (!audit->spelt) {
        CZ_TRY(cz_audit_merge_points(audit, error));
        CZ_TRY(cz_audit_find_powers(audit, error));
    }
    if (!memchr(audit->left_out, false, audit->list->count))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "every unstable cycle in the table repeats a shorter one; list the primes");
    const int first_doubt = cz_audit_find_outliers(audit);
    CZ_TRY(cz_audit_judge_extent(audit, completeness, error));
    /* A wrong row is a missing cycle and a false one. */
    if (first_doubt > 0 && (completeness->first_gap == 0 || first_doubt < completeness->first_gap))
        completeness->first_gap = first_doubt;
    return CZ_OK;
}

cz_status cz_cycle_list_audit(cz_cycle_list *list, cz_completeness *completeness,
                              cz_results *warnings, cz_error *error)
{
    *completeness = (cz_completeness){0};
    if (!(list->stabilities || list->spectra) || !(list->lengths || list->periods) ||
        list->count >= INT32_MAX)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a list needs stabilities, lengths or periods, and fewer than 2^31 rows");
    cz_cycle_list whole;
    cz_status status = cz_list_complete(list, &whole, error);
    cz_audit audit = {.list = &whole,
                      .warnings = warnings,
                      .left_out = calloc(list->count + 1, sizeof(bool)),
                      .logarithms = calloc(list->count + 1, sizeof(double))};
    if (status == CZ_OK)
        status = audit.left_out && audit.logarithms ? examine(&audit, completeness, error)
                                                    : CZ_FAIL_MEMORY(error);
    cz_list_release(list, &whole);
    if (status == CZ_OK)
        remove_rows(list, audit.left_out);
    free(audit.left_out);
    free(audit.logarithms);
    free(audit.slots);
    return status;
}
