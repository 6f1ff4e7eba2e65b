/* Filling in a cz_results: its warnings, its scan and its curves. */
#ifndef CZ_RECORD_RESULTS_H
#define CZ_RECORD_RESULTS_H

#include "record/quantities.h"
#include <cyclezeta/operator.h>
#include <math.h>

/* Adds a warning, unless the list is full or has the very same one. */
void cz_warn_as(cz_results *results, cz_warning_tag tag, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define CZ_WARN(results, kind_, ...)                                                               \
    cz_warn_as(results, (cz_warning_tag){.kind = (kind_)}, __VA_ARGS__)
#define CZ_WARN_OF(results, kind, quantity, ...)                                                   \
    cz_warn_as(results, (cz_warning_tag){kind, true, quantity}, __VA_ARGS__)

/* The tag with these names. An unknown kind is unclassified, and an unknown quantity is none. */
cz_warning_tag cz_warning_tag_find(const char *kind, const char *quantity);

/* Adds the warnings of `more`. */
void cz_warnings_add(cz_results *results, const cz_results *more);

/* After cz_scan_alloc the caller frees *scan, after a failure too. */
cz_status cz_scan_alloc(int rows, int columns, cz_scan *scan, cz_error *error);
void cz_scan_free(cz_scan *scan);

/* What a curve and its positions are called in JSON and HDF5. */
typedef struct {
    const char *name;
    const char *axis;
    const char *labels[2]; /* of the axes of its figure */
} cz_curve_row;

extern const cz_curve_row cz_curves[CZ_CURVE_COUNT];

static inline bool cz_is_finite(const cz_estimate *estimate)
{
    return estimate && estimate->present && isfinite(estimate->value + estimate->error);
}

bool cz_any_present(const cz_estimate estimates[CZ_QUANTITY_COUNT]);

/* How many of the trend's estimates of this quantity are finite, with a finite error. */
int cz_trend_points(const cz_trend *trend, cz_quantity quantity);

static inline cz_estimate cz_estimate_of_operator(cz_operator_estimate own)
{
    return (cz_estimate){own.present, CZ_METHOD_OPERATOR, own.value, own.error, 0, 0};
}

/* Applies cz_one_step_factor to all that an analysis has found. */
void cz_results_for_one_step(const cz_system *system, cz_results *results);

#endif
