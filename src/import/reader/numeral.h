/* Real numbers as programs, spreadsheets and typesetters write them. */
#ifndef CZ_IMPORT_READER_NUMERAL_H
#define CZ_IMPORT_READER_NUMERAL_H

#include <stdbool.h>

typedef struct {
    char decimal;
    char thousands; /* besides spaces and apostrophes; 0 if there is none */
} cz_marks;

typedef struct {
    double value;
    int last_place; /* the power of ten of its last digit, zeros that pad it aside */
    bool bracketed; /* it is negative for standing in brackets */
} cz_numeral;

/* Returns false unless all of `text` is one finite number. */
bool cz_numeral_read(const char *text, cz_marks marks, cz_numeral *numeral);

/* The most that printing may have changed it by. */
double cz_numeral_rounding(const cz_numeral *numeral);

#endif
