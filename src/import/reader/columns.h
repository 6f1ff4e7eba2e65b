/* Giving each column of a table its role. */
#ifndef CZ_IMPORT_READER_COLUMNS_H
#define CZ_IMPORT_READER_COLUMNS_H

#include "import/reader/itinerary.h"
#include "import/reader/shape.h"

typedef struct {
    cz_role roles[CZ_ROW_ENTRIES];
    int of[CZ_ROLE_COUNT];      /* the first column with each role, or -1 */
    cz_role source;             /* of the stabilities */
    bool given[CZ_ROW_ENTRIES]; /* by --columns */
    bool parted;                /* the itineraries have symbols of several characters, */
    cz_symbols symbols;         /* which are these */
} cz_columns;

/* Warns of any column that is left unread and may matter. */
cz_status cz_columns_assign(cz_sheet *sheet, cz_columns *columns, cz_results *warnings,
                            cz_error *error);

/* The first column that has the role so far, or -1. */
int cz_columns_find(const cz_sheet *sheet, const cz_columns *columns, cz_role role);

/* The whole option that gives the column this role, and keeps what --columns has said of the
 * others. With `beside`, the columns that have the role already keep it. */
typedef struct {
    char text[CZ_MESSAGE_SIZE / 4];
} cz_cure;
cz_cure cz_columns_cure(const cz_sheet *sheet, const cz_columns *columns, int column, cz_role role,
                        bool beside);

/* Its header, or else what --columns calls it. */
const char *cz_column_header(const cz_sheet *sheet, int column);

void cz_columns_describe(const cz_sheet *sheet, const cz_columns *columns,
                         char reading[CZ_TEXT_SIZE]);

#endif
