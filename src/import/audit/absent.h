/* The words that a list lacks. */
#ifndef CZ_IMPORT_AUDIT_ABSENT_H
#define CZ_IMPORT_AUDIT_ABSENT_H

#include "import/audit/gaps.h"

/* Lengths beyond this are counted together. */
enum { CZ_AUDIT_LENGTHS = 64 };

/* The rows that are kept, by length. */
typedef struct {
    size_t rows;
    bool weighted;   /* some row stands for several cycles */
    double greatest; /* log|Lambda| */
    int longest;
    double counts[CZ_AUDIT_LENGTHS + 1];
    double least[CZ_AUDIT_LENGTHS + 1]; /* log|Lambda| */
    double most[CZ_AUDIT_LENGTHS + 1];
} cz_census;

/* The number of prime cycles of a length, if every sequence of the symbols occurs. */
double cz_audit_possible(int symbol_count, int length);

/* The words of one length that a list lacks. Where they are many, a sample is judged. */
typedef struct {
    cz_findings all;
    size_t gaps;   /* those that should lie below the list's greatest stability */
    size_t beyond; /* those that may lie above it */
    double margin; /* in log|Lambda|, by which the two were told apart */
} cz_absences;

typedef struct {
    int symbol_count;
    int length_count; /* the lengths from 1 to this were searched */
    cz_absences lengths[CZ_AUDIT_LENGTHS + 1];
    cz_gaps gaps;
} cz_absent_words;

/* For a list that is spelt. *absent starts from zero. */
void cz_audit_find_absent(const cz_audit *audit, const cz_census *census, cz_absent_words *absent);

#endif
