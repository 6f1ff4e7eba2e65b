/* Reads the table of bench/scaling, also as a spreadsheet or an editor saves it again. */
#ifndef CZ_PLOT_SCALING_TABLE_H
#define CZ_PLOT_SCALING_TABLE_H

#include <cyclezeta/error.h>
#include <stdbool.h>

enum { CZ_MAX_SCALING_ROWS = 1000 };

typedef struct {
    bool weak;
    double ranks;
    double speedup;
    double efficiency;
} cz_scaling_row;

typedef struct {
    int count;
    cz_scaling_row rows[CZ_MAX_SCALING_ROWS]; /* by rising ranks */
} cz_scaling_table;

cz_status cz_scaling_table_read(const char *path, cz_scaling_table *table, cz_error *error);

#endif
