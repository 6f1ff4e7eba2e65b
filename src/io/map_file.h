/* Map files: lines of "key = value". docs/maps.md lists the keys. */
#ifndef CZ_IO_MAP_FILE_H
#define CZ_IO_MAP_FILE_H

#include <cyclezeta/map.h>

/* Cuts up `text`. The last component of `path` names the map, unless the file does. */
cz_status cz_map_file_parse(char *text, const char *path, cz_system *system, cz_error *error);

#endif
