/* How far a job has come. */
#ifndef CZ_BASE_PROGRESS_H
#define CZ_BASE_PROGRESS_H

#include <cyclezeta/run.h>

/* The progress of a job of `total` parts, of which `done` are done, `before` of them by earlier
 * stages and the rest in `seconds`. */
static inline cz_progress cz_progress_of(double done, double before, double total, double seconds)
{
    return (cz_progress){done < total ? done / total : 1, seconds,
                         done > before ? seconds * (total - done) / (done - before) : -1};
}

#endif
