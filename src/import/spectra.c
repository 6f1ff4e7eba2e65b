#include "import/spectra.h"

#include "base/fail.h"
#include "import/lengths.h"

#include <math.h>
#include <stdlib.h>

/* A multiplier this close to the unit circle is marginal whatever the other rows have. One that is
 * marginal by symmetry is within the second number of 1 in most rows, and within the third in any.
 */
static const double on_circle = 1e-6;
static const double usual_slip = 0.02;
static const double worst_slip = 0.1;

/* A multiplier with no conjugate beside it is real if its angle is as small as this, as that from a
 * rounded exponent may be. */
static const double real_angle = 0.05;

static const double *spectrum_of(const cz_cycle_list *list, size_t row)
{
    return &list->spectra[2 * row * (size_t)list->spectrum_size];
}

static double slip_of(const double *multiplier)
{
    return hypot(multiplier[0] - 1, multiplier[1]);
}

int cz_spectra_marginal_count(const cz_cycle_list *list)
{
    size_t rows_with[CZ_MAX_MULTIPLIERS + 1] = {0};
    size_t rows = 0;
    for (size_t row = 0; row < list->count; row += 1 + list->count / 1000, rows++) {
        int near = 0;
        for (ptrdiff_t i = 0; i < list->spectrum_size; i++)
            if (slip_of(spectrum_of(list, row) + 2 * i) < usual_slip)
                rows_with[near++]++;
    }
    int count = 0;
    while (4 * rows_with[count] > 3 * rows)
        count++;
    return count;
}

static bool has_conjugate(const double *spectrum, int size, const double *multiplier)
{
    for (const double *other = spectrum; other < spectrum + 2 * (ptrdiff_t)size; other += 2)
        if (hypot(other[0] - multiplier[0], other[1] + multiplier[1]) <
            fmin(1e-2 * hypot(other[0], other[1]), fabs(multiplier[1])))
            return true;
    return false;
}

static void add_multiplier(cz_transverse *found, double real, double imaginary)
{
    const double size = hypot(real, imaginary);
    found->values[found->count][0] = real;
    found->values[found->count++][1] = imaginary;
    if (size <= 1)
        return;
    found->stability *= imaginary == 0 ? real : size;
    found->expanding++;
}

void cz_spectra_read_row(const cz_cycle_list *list, size_t row, int marginal_count,
                         cz_transverse *found)
{
    const double *spectrum = spectrum_of(list, row);
    bool dropped[CZ_MAX_MULTIPLIERS] = {false};
    found->count = found->expanding = 0;
    found->stability = 1;
    found->slip = 0;
    found->completed = false;
    for (int k = 0; k < marginal_count; k++) {
        ptrdiff_t nearest = -1;
        for (ptrdiff_t i = 0; i < list->spectrum_size; i++)
            if (!dropped[i] && slip_of(spectrum + 2 * i) <
                                   (nearest < 0 ? worst_slip : slip_of(spectrum + 2 * nearest)))
                nearest = i;
        if (nearest < 0)
            break;
        dropped[nearest] = true;
        found->slip = slip_of(spectrum + 2 * nearest);
    }
    double largest = 0;
    for (ptrdiff_t i = 0; i < list->spectrum_size; i++) {
        const double *next = spectrum + 2 * i;
        const double size = hypot(next[0], next[1]);
        largest = dropped[i] || size < largest ? largest : size;
        if (dropped[i] || size == 0 || fabs(size - 1) <= on_circle)
            continue;
        const bool paired = next[1] != 0 && has_conjugate(spectrum, list->spectrum_size, next);
        const bool real = !paired && !(fabs(next[1]) > real_angle * size);
        add_multiplier(found, real ? copysign(size, next[0]) : next[0], real ? 0 : next[1]);
        found->completed |= !paired && !real;
        if (!paired && !real)
            add_multiplier(found, next[0], -next[1]);
    }
    if (found->expanding == 0 && found->count + (largest > 0) > 0)
        found->stability = largest;
}

cz_status cz_list_complete(const cz_cycle_list *list, cz_cycle_list *whole, cz_error *error)
{
    *whole = *list;
    if (list->spectra && (list->spectrum_size < 1 || list->spectrum_size > CZ_MAX_MULTIPLIERS))
        return CZ_FAIL(error, CZ_BAD_INPUT, "a spectrum may have from 1 to %d multipliers, not %d",
                       CZ_MAX_MULTIPLIERS, list->spectrum_size);
    if (!list->stabilities && list->spectra) {
        CZ_NEED(whole->stabilities = calloc(list->count + 1, sizeof(double)), error);
        const int marginal_count = cz_spectra_marginal_count(list);
        cz_transverse found;
        for (size_t row = 0; row < list->count; row++) {
            cz_spectra_read_row(list, row, marginal_count, &found);
            whole->stabilities[row] = found.stability;
        }
    }
    return list->lengths || !list->periods ? CZ_OK : cz_lengths_infer(whole, error);
}

void cz_list_release(const cz_cycle_list *list, cz_cycle_list *whole)
{
    if (whole->stabilities != list->stabilities)
        free(whole->stabilities);
    if (whole->lengths != list->lengths)
        free(whole->lengths);
}
