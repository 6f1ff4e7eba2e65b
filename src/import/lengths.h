/* Lengths for a list that has only periods. An expansion by length converges far faster than one
 * by stability. */
#ifndef CZ_IMPORT_LENGTHS_H
#define CZ_IMPORT_LENGTHS_H

#include <cyclezeta/import.h>

/* Sets list->lengths, which the caller frees, if the periods are small whole numbers, or if the
 * list proves to hold every word of some alphabet up to some length. */
cz_status cz_lengths_infer(cz_cycle_list *list, cz_error *error);

#endif
