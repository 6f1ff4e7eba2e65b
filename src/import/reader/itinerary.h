/* Itineraries, from an entry to one character a symbol. */
#ifndef CZ_IMPORT_READER_ITINERARY_H
#define CZ_IMPORT_READER_ITINERARY_H

#include "import/reader/rows.h"

/* `word` has room for CZ_LINE_SIZE bytes. Returns its length, or 0 if the entry is no itinerary. */
int cz_itinerary_read(const char *entry, char *word);

#endif
