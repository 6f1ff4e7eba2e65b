/* The parts of the audit of a list of cycles. */
#ifndef CZ_IMPORT_AUDIT_AUDIT_H
#define CZ_IMPORT_AUDIT_AUDIT_H

#include <cyclezeta/import.h>

typedef struct {
    const cz_cycle_list *list;
    cz_results *warnings;
    bool *left_out;     /* for each row */
    double *logarithms; /* log|Lambda| of each row */
    bool spelt;         /* every row has an itinerary, with a character for each step */
    /* A hash table of the itineraries, up to rotation, or else of the labels. */
    size_t slot_count;
    struct cz_word_slot *slots;
} cz_audit;

/* Things of one kind: the first few by name, and the rest as a number. Start from zero. */
typedef struct {
    size_t count;
    size_t named;
    char text[CZ_MESSAGE_SIZE / 2];
} cz_findings;

void cz_findings_add(cz_findings *findings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* If there are any, warns "`subject`: a, b and 3 more`remark`". */
void cz_findings_warn(const cz_findings *findings, const char *subject, const char *remark,
                      cz_results *warnings);

static inline int cz_audit_line(const cz_audit *audit, size_t row)
{
    return audit->list->lines ? audit->list->lines[row] : (int)row + 1;
}

/* Fills the hash table, and leaves out the duplicates and repeats that itineraries reveal. */
cz_status cz_audit_index_words(cz_audit *audit, cz_error *error);

/* Looks for any rotation of the word. Stable and marginal rows are found too. */
bool cz_audit_find_word(const cz_audit *audit, const char *word, size_t length, size_t *row);

/* Leaves out the rows whose numbers are those of a shorter cycle, gone round several times. */
cz_status cz_audit_find_powers(cz_audit *audit, cz_error *error);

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
    cz_findings gaps; /* those that should lie below the list's greatest stability */
    size_t beyond;    /* those that may lie above it */
    double margin;    /* in log|Lambda|, by which the two were told apart */
} cz_absences;

typedef struct {
    int symbol_count;
    int length_count; /* the lengths from 1 to this were searched */
    cz_absences lengths[CZ_AUDIT_LENGTHS + 1];
} cz_absent_words;

/* For a list that is spelt. *absent starts from zero. */
void cz_audit_find_absent(const cz_audit *audit, const cz_census *census, cz_absent_words *absent);

/* Guesses how the list was cut, and warns of what is missing inside that cut. */
cz_status cz_audit_judge_extent(const cz_audit *audit, cz_completeness *completeness,
                                cz_error *error);

#endif
