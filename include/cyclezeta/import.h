/* The same analysis from a list of prime cycles found elsewhere, of a map or of a flow. */
#ifndef CYCLEZETA_IMPORT_H
#define CYCLEZETA_IMPORT_H

#include <cyclezeta/record.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    char name[CZ_NAME_SIZE];
    double *values; /* summed, or integrated, round each cycle */
} cz_column;

/* One element of each array for each prime. An array that the list does not have is NULL. It needs
 * stabilities or spectra, and lengths or periods or both. */
typedef struct {
    size_t count;
    double *stabilities; /* the product of the expanding multipliers; if NULL, it is taken from the
                            spectra */
    bool signs_known;    /* false if only |Lambda| is, as from a Floquet exponent */
    int *lengths;
    double *periods;
    int *multiplicities;
    char **words; /* the itineraries */
    int *lines;   /* where each stood in its file, for messages */
    int drift_count;
    cz_column drifts[CZ_MAX_COLUMNS]; /* the components */
    int observable_count;
    cz_column observables[CZ_MAX_COLUMNS];
    char *word_storage; /* what `words` point into, if the list was read from a file */
    /* Every Floquet multiplier of each cycle, as [cycle][multiplier][real, imaginary], in any order
     * and padded with zeros. Marginal ones are recognised and dropped. */
    int spectrum_size;
    double *spectra;
} cz_cycle_list;

/* Reads a table of cycles from a file, or from standard input if `path` is "-". `columns` is NULL,
 * or the roles of the columns in order ("word,length,stability,-") or by header ("period=tau").
 * `reading` says how each column was read. Adds to the warnings of *warnings. Stable, marginal and
 * repeated cycles stay in the list. On success the caller frees *list. */
cz_status cz_cycle_list_read(const char *path, const char *columns, cz_cycle_list *list,
                             char reading[CZ_TEXT_SIZE], cz_results *warnings, cz_error *error);

/* Frees a list that cz_cycle_list_read filled, even if rows have since been moved or removed. */
void cz_cycle_list_free(cz_cycle_list *list);

/* How complete a list looks. */
typedef struct {
    int symbol_count;       /* from its itineraries or its counts, or 0 if unknown */
    int complete_length;    /* it seems meant to hold every cycle up to this length; may be 0 */
    double complete_cutoff; /* and every cycle below this stability */
    int first_gap;          /* the length of the shortest cycle that seems missing, or 0 */
} cz_completeness;

/* Removes the rows that are stable, marginal, duplicates or repeats, and guesses how complete the
 * rest are. Adds what it finds to the warnings of *warnings. Fails, with the list unchanged, if two
 * rows contradict each other or none would be left. */
cz_status cz_cycle_list_audit(cz_cycle_list *list, cz_completeness *completeness,
                              cz_results *warnings, cz_error *error);

/* With neither limit, the list is expanded both ways, as far as it looks complete. */
typedef struct {
    const char *name; /* of the list, such as its file's */
    double cutoff;
    int length_max;
    bool open;
    cz_determinant determinant;
    bool symmetric; /* half of each row's multiplicity has the opposite drift */
    cz_analysis_options analysis;
    const char *command_line;
} cz_import_options;

/* The name of the system of an imported list, which has no map. Its formula is the list's name. */
#define CZ_TABLE_SYSTEM "table"

bool cz_system_is_table(const cz_system *system);

/* Not collective. Every stability must exceed 1 in size. Overwrites *record, which the caller
 * frees. */
cz_status cz_import(const cz_cycle_list *list, const cz_completeness *completeness,
                    const cz_import_options *options, cz_record *record, cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
