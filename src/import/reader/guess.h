/* What the first rows of a table tell of its columns, where their headers leave a doubt. */
#ifndef CZ_IMPORT_READER_GUESS_H
#define CZ_IMPORT_READER_GUESS_H

#include "import/reader/columns.h"

/* Whether a column under a header such as "orbit" holds itineraries, not names or an index. */
bool cz_guess_holds_words(cz_sheet *sheet, const cz_columns *columns, int column);

/* Whether its itineraries part their symbols, which may then have several characters. */
bool cz_guess_parted(cz_sheet *sheet, const cz_columns *columns, int column);

/* Whether they have been through a spreadsheet, which has made 1 of 01 and 001 alike. */
bool cz_guess_zeros_lost(cz_sheet *sheet, const cz_columns *columns, int column);

/* The role of the columns headed lambda, in the same case as this one. CZ_ROLE_LAMBDA if the values
 * leave a doubt. */
cz_role cz_guess_lambda(cz_sheet *sheet, const cz_columns *columns, int column);

/* CZ_ROLE_PERIOD if a column grows in proportion to the cycles, CZ_ROLE_STABILITY if it grows
 * exponentially and is not the multiplier that is read, and otherwise CZ_ROLE_IGNORED. */
cz_role cz_guess_growth(cz_sheet *sheet, const cz_columns *columns, int column);

/* How many numbers the columns of this role give for a cycle, at most. */
int cz_guess_count(cz_sheet *sheet, const cz_columns *columns, cz_role role);

#endif
