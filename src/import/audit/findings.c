/* Warnings that stay short however many rows they concern. */
#include "import/audit/audit.h"
#include "record/results.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NAMED = 8, NAME_ROOM = 100 };

void cz_findings_add(cz_findings *findings, const char *format, ...)
{
    if (findings->count++ >= MOST_NAMED)
        return;
    size_t used = strlen(findings->text);
    if (used + NAME_ROOM > sizeof findings->text)
        return;
    if (findings->named++ > 0)
        used += (size_t)snprintf(findings->text + used, sizeof findings->text - used, ", ");
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(findings->text + used, sizeof findings->text - used, format, arguments);
    va_end(arguments);
}

void cz_findings_warn(const cz_findings *findings, const char *subject, const char *remark,
                      cz_results *warnings)
{
    if (findings->count > findings->named)
        cz_results_warn(warnings, "%s: %s and %zu more%s", subject, findings->text,
                        findings->count - findings->named, remark);
    else if (findings->count > 0)
        cz_results_warn(warnings, "%s: %s%s", subject, findings->text, remark);
}
