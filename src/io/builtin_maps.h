/* The files of maps/, which scripts/embed-maps compiles into the library. */
#ifndef CZ_IO_BUILTIN_MAPS_H
#define CZ_IO_BUILTIN_MAPS_H

typedef struct {
    const char *name;
    const char *text;
} cz_builtin_map;

/* Ends with a zeroed one. */
extern const cz_builtin_map cz_builtin_maps[];

#endif
