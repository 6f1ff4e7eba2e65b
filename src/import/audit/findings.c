#include "import/audit/findings.h"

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

void cz_findings_warn(const cz_findings *findings, cz_warning_kind kind, const char *subject,
                      const char *remark, cz_results *warnings)
{
    if (findings->count > findings->named)
        CZ_WARN(warnings, kind, "%s: %s and %zu more%s", subject, findings->text,
                findings->count - findings->named, remark);
    else if (findings->count > 0)
        CZ_WARN(warnings, kind, "%s: %s%s", subject, findings->text, remark);
}
