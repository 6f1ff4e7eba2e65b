/* The quantities that cyclezeta computes and the methods that compute them, each as one table.
 * The cycles, the operator and the simulation all work from a quantity's formula, not its name. */
#ifndef CZ_RECORD_QUANTITIES_H
#define CZ_RECORD_QUANTITIES_H

#include <cyclezeta/analysis.h>

/* A variable is something that adds up along an orbit. */
typedef enum {
    CZ_STRETCHING, /* log|f'|, which adds up to log|Lambda| */
    CZ_JUMPS,      /* the jump, which adds up to the drift sigma */
    CZ_OBSERVED,   /* the observable */
    CZ_VARIABLE_COUNT
} cz_variable;

/* Every switch over these lists them all, so the compiler finds each place that a new one needs. */
typedef enum {
    CZ_MEAN,          /* of the variable's sum along an orbit, over the time */
    CZ_VARIANCE,      /* likewise */
    CZ_ZERO_IN_RATE,  /* the rate at which weights exp(rate n) / |Lambda| make 1 / zeta vanish */
    CZ_ZERO_IN_POWER, /* the power at which weights 1 / |Lambda|^power do */
    CZ_FROM_LAW,      /* a part of a law of anomalous transport; see record/law.h */
} cz_formula;

typedef struct {
    const char *name;    /* in JSON and HDF5 */
    const char *label;   /* in summaries */
    const char *caption; /* follows the label on an axis */
    bool (*applies)(const cz_system *system);
    cz_formula formula;
    cz_variable variable; /* of a mean or a variance */
    double factor;        /* by which that is multiplied */
} cz_quantity_row;

extern const cz_quantity_row cz_quantities[];

/* A mean or a variance is a weighted sum of the variable, or of its centred square, over the same
 * sum of the time. For D and the Lyapunov exponent these are the paper's -c_0 / a_1 and -b_0 / a_1,
 * in its section "Averages and zeta functions". */
static inline double cz_ratio(cz_quantity quantity, double sum, double time)
{
    return cz_quantities[quantity].factor * sum / time;
}

/* The quantity that is the mean of this one's variable. */
cz_quantity cz_mean_of(cz_quantity quantity);

/* What turns the quantity of an iterated map into that of the given one. */
static inline double cz_one_step_factor(const cz_system *system, cz_quantity quantity)
{
    const int steps = system->structure.iterate;
    const cz_formula formula = cz_quantities[quantity].formula;
    return steps > 0 && formula != CZ_ZERO_IN_POWER && formula != CZ_FROM_LAW ? 1.0 / steps : 1;
}

/* What one step at a marginal point adds to the variable. */
static inline double cz_resting_value(const cz_marginal *point, cz_variable variable)
{
    return (double[]){
        [CZ_STRETCHING] = 0, [CZ_JUMPS] = point->jump, [CZ_OBSERVED] = point->observable}[variable];
}

typedef struct {
    const char *name; /* in JSON, HDF5, summaries and legends */
    int style;        /* gnuplot's line style, the same in every figure */
} cz_method_row;

extern const cz_method_row cz_methods[];

/* The number that has this name, or the count of them all if none has. */
cz_quantity cz_quantity_find(const char *name);
cz_method cz_method_find(const char *name);

#endif
