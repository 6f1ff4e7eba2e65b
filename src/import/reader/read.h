/* Reading a table of cycles that is already in memory. */
#ifndef CZ_IMPORT_READER_READ_H
#define CZ_IMPORT_READER_READ_H

#include <cyclezeta/import.h>

/* As cz_cycle_list_read, for decoded text. Messages call it `name`. */
cz_status cz_cycle_list_parse(const char *text, const char *name, const char *columns,
                              cz_cycle_list *list, char reading[CZ_TEXT_SIZE], cz_results *warnings,
                              cz_error *error);

#endif
