#include "record/results.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *cz_warning_kind_name(cz_warning_kind kind)
{
    static const char *const names[] = {
        [CZ_WARNING_UNCLASSIFIED] = "unclassified",
        [CZ_WARNING_NO_DENSITY] = "no_density",
        [CZ_WARNING_POWER_LAW_ESCAPE] = "power_law_escape",
        [CZ_WARNING_INFINITE] = "infinite",
        [CZ_WARNING_ASSUMED_FINITE] = "assumed_finite",
        [CZ_WARNING_NO_ESTIMATE] = "no_estimate",
        [CZ_WARNING_METHODS_DISAGREE] = "methods_disagree",
        [CZ_WARNING_FLOW_DEFECT] = "flow_defect",
        [CZ_WARNING_NOT_EXTRAPOLATED] = "not_extrapolated",
        [CZ_WARNING_LOW_CUTOFF] = "low_cutoff",
        [CZ_WARNING_LADDER] = "ladder",
        [CZ_WARNING_GAMMA_GIVEN] = "gamma_given",
        [CZ_WARNING_GAMMA_UNFITTED] = "gamma_unfitted",
        [CZ_WARNING_UPPER_LIMITS] = "upper_limits",
        [CZ_WARNING_PLAIN_KERNEL] = "plain_kernel",
        [CZ_WARNING_CUTOFF_LOWERED] = "cutoff_lowered",
        [CZ_WARNING_MEMORY] = "memory",
        [CZ_WARNING_BIAS] = "bias",
        [CZ_WARNING_FEW_TRAJECTORIES] = "few_trajectories",
        [CZ_WARNING_READING] = "reading",
        [CZ_WARNING_SUSPECT_ROWS] = "suspect_rows",
        [CZ_WARNING_MISSING_CYCLES] = "missing_cycles",
        [CZ_WARNING_NOT_DRAWN] = "not_drawn",
        [CZ_WARNING_UNRESOLVED] = "unresolved",
        [CZ_WARNING_TRANSIENT] = "transient",
        [CZ_WARNING_CHECK_FAILED] = "check_failed",
        [CZ_WARNING_UNCHECKED] = "unchecked",
        [CZ_WARNING_UNPROVED] = "unproved",
        [CZ_WARNING_STABLE_CYCLE] = "stable_cycle",
        [CZ_WARNING_BRANCH_CUT] = "branch_cut",
        [CZ_WARNING_NORMALISATION] = "normalisation",
    };
    _Static_assert(sizeof names / sizeof *names == CZ_WARNING_KIND_COUNT, "a name for each");
    return kind < CZ_WARNING_KIND_COUNT ? names[kind] : NULL;
}

void cz_warn_as(cz_results *results, cz_warning_tag tag, const char *format, ...)
{
    if (results->warning_count == CZ_MAX_WARNINGS)
        return;
    char *text = results->warnings[results->warning_count];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, CZ_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    for (int i = 0; i < results->warning_count; i++)
        if (strcmp(results->warnings[i], text) == 0)
            return;
    results->warning_tags[results->warning_count++] = tag;
}

void cz_warnings_add(cz_results *results, const cz_results *more)
{
    for (int i = 0; i < more->warning_count; i++)
        cz_warn_as(results, more->warning_tags[i], "%s", more->warnings[i]);
}

cz_warning_tag cz_warning_tag_find(const char *kind, const char *quantity)
{
    cz_warning_tag tag = {CZ_WARNING_KIND_COUNT - 1, cz_quantity_find(quantity) < CZ_QUANTITY_COUNT,
                          0};
    while (tag.kind != CZ_WARNING_UNCLASSIFIED && strcmp(kind, cz_warning_kind_name(tag.kind)) != 0)
        tag.kind--;
    tag.quantity = tag.has_quantity ? cz_quantity_find(quantity) : 0;
    return tag;
}
