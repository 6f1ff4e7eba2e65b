/* Giving each column of a table its role. */
#ifndef CZ_IMPORT_READER_COLUMNS_H
#define CZ_IMPORT_READER_COLUMNS_H

#include "import/reader/shape.h"

typedef struct {
    cz_role roles[CZ_ROW_ENTRIES];
    int of[CZ_ROLE_COUNT]; /* the first column with each role, or -1 */
    cz_role source;        /* of the stabilities */
} cz_columns;

cz_status cz_columns_assign(cz_sheet *sheet, cz_columns *columns, cz_error *error);

/* Its header, or else what --columns calls it. */
const char *cz_column_header(const cz_sheet *sheet, int column);

void cz_columns_describe(const cz_sheet *sheet, const cz_columns *columns,
                         char reading[CZ_TEXT_SIZE]);

#endif
