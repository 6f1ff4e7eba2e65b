/* Itineraries, from an entry to one character a symbol. */
#ifndef CZ_IMPORT_READER_ITINERARY_H
#define CZ_IMPORT_READER_ITINERARY_H

#include "import/reader/rows.h"

/* `word` has room for CZ_LINE_SIZE bytes. Returns its length, or 0 if the entry is no itinerary. */
int cz_itinerary_read(const char *entry, char *word);

enum { CZ_MAX_SYMBOLS = 62, CZ_SYMBOL_SIZE = 8 };

/* The symbols of a table that writes them with several characters, such as 3,12,12. Each gets a
 * letter, or keeps its one character. Start from zero. */
typedef struct {
    int count;
    char names[CZ_MAX_SYMBOLS][CZ_SYMBOL_SIZE];
    char letters[CZ_MAX_SYMBOLS];
} cz_symbols;

/* As cz_itinerary_read, for an entry whose symbols are parted by spaces or punctuation. */
int cz_itinerary_read_parted(const char *entry, cz_symbols *symbols, char *word);

#endif
