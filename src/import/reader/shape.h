/* Finding a table in a text: its separator, header, first row and decimal mark. */
#ifndef CZ_IMPORT_READER_SHAPE_H
#define CZ_IMPORT_READER_SHAPE_H

#include "import/reader/numeral.h"
#include "import/reader/roles.h"

enum { CZ_SAMPLED_ROWS = 500 };

typedef struct {
    const char *name; /* of the file, for messages */
    cz_role_request request;
    int width;
    cz_row header;   /* has no entries if there is none */
    cz_cursor body;  /* before the first row of data */
    int passed_line; /* of a row of text between the two, or 0 */
    cz_marks marks;
    cz_row row; /* room to work in */
    char word[CZ_LINE_SIZE];
} cz_sheet;

/* Needs the name and the request, and fills in the rest. */
cz_status cz_sheet_find(const char *text, cz_sheet *sheet, cz_error *error);

/* Moves sheet->row to the next row that is neither a comment nor the header again. */
bool cz_sheet_next(cz_sheet *sheet, cz_cursor *cursor);

#endif
