/* Warnings that stay short however many rows they concern. */
#ifndef CZ_IMPORT_AUDIT_FINDINGS_H
#define CZ_IMPORT_AUDIT_FINDINGS_H

#include "record/results.h"

/* Things of one kind: the first few by name, and the rest as a number. Start from zero. */
typedef struct {
    size_t count;
    size_t named;
    char text[CZ_MESSAGE_SIZE / 2];
} cz_findings;

void cz_findings_add(cz_findings *findings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* If there are any, warns "`subject`: a, b and 3 more`remark`". */
void cz_findings_warn(const cz_findings *findings, cz_warning_kind kind, const char *subject,
                      const char *remark, cz_results *warnings);

#endif
