#include "import/reader/filler.h"

#include "base/fail.h"

#include <string.h>

cz_status cz_filler_refuse(const cz_filler *work, int column, const char *complaint,
                           cz_error *error)
{
    const cz_sheet *sheet = work->sheet;
    const char *entry = sheet->row.entries[column];
    return CZ_FAIL(error, CZ_BAD_INPUT, "%s, line %d, column %d: the %s '%.60s' %s", sheet->name,
                   sheet->row.line, column + 1, cz_role_name(work->columns->roles[column]), entry,
                   *entry ? complaint : "is empty; fill it in, or put # before the line");
}

cz_status cz_filler_read_number(cz_filler *work, int column, const char *text, cz_numeral *numeral,
                                cz_error *error)
{
    if (!cz_numeral_read(text, work->sheet->marks, numeral))
        return cz_filler_refuse(
            work, column,
            strpbrk(text, ",.") && !text[strspn(text, "+-0123456789,.")]
                ? "has no clear decimal mark; write it like 1234.5, and the other "
                  "numbers the same way"
                : "is not a finite number; correct it, or put # before the line",
            error);
    if (numeral->bracketed)
        cz_events_note(&work->bracketed, work->sheet->row.line);
    return CZ_OK;
}
