/* The rows of a table to a list of cycles. */
#ifndef CZ_IMPORT_READER_FILL_H
#define CZ_IMPORT_READER_FILL_H

#include "import/reader/columns.h"

#include <cyclezeta/import.h>

/* `list` starts zeroed, and the caller frees it whatever happens. The text has at most `capacity`
 * rows. */
cz_status cz_sheet_fill(cz_sheet *sheet, cz_columns *columns, size_t capacity, cz_cycle_list *list,
                        cz_results *warnings, cz_error *error);

#endif
