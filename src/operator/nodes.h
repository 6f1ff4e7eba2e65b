/* Polynomials on [-1, 1], held as their values at the zeros of a Chebyshev polynomial. */
#ifndef CZ_OPERATOR_NODES_H
#define CZ_OPERATOR_NODES_H

enum { CZ_MAX_NODES = 28 };

typedef struct {
    int count;
    long double positions[CZ_MAX_NODES]; /* rising */
    long double barycentric[CZ_MAX_NODES];
    long double transform[CZ_MAX_NODES][CZ_MAX_NODES]; /* [degree][node], to the coefficients */
    /* Row i integrates from -1 to node i, and row `count` over the whole interval. */
    long double integrals[CZ_MAX_NODES + 1][CZ_MAX_NODES];
} cz_nodes;

void cz_nodes_init(cz_nodes *nodes, int count);

/* The share of each node's value in the value at x. */
void cz_nodes_shares(const cz_nodes *nodes, long double x, long double *shares);

/* The size of the last coefficients, which estimates the error of interpolating these values. */
long double cz_nodes_remainder(const cz_nodes *nodes, const long double *values);

static inline long double cz_dot(const long double *left, const long double *right, int count)
{
    long double sum = 0;
    for (int i = 0; i < count; i++)
        sum += left[i] * right[i];
    return sum;
}

#endif
