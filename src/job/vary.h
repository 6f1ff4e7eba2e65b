/* A sweep's map at one value of its parameter. */
#ifndef CZ_JOB_VARY_H
#define CZ_JOB_VARY_H

#include <cyclezeta/record.h>

/* Gives a parameter this value, in place of any formula. */
cz_status cz_system_vary(cz_system *system, const char *name, double value, cz_error *error);

/* The caller frees *map. */
cz_status cz_sweep_map_alloc(const cz_record *record, double value, cz_map **map, cz_error *error);

#endif
