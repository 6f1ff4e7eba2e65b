/* Itineraries, from a cell to one character a symbol. */
#ifndef CZ_IMPORT_READER_ITINERARY_H
#define CZ_IMPORT_READER_ITINERARY_H

#include "import/reader/rows.h"

/* `word` has room for CZ_LINE_SIZE bytes. Returns its length, or 0 if the cell is no itinerary. */
int cz_itinerary_read(const char *cell, char *word);

#endif
