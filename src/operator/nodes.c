#include "operator/nodes.h"

#include <math.h>

/* An antiderivative of the Chebyshev polynomial, at cos(angle). */
static long double antiderivative(int degree, long double angle)
{
    if (degree == 0)
        return cosl(angle);
    const long double upper = cosl((degree + 1) * angle) / (2 * (degree + 1));
    return degree == 1 ? upper : upper - cosl((degree - 1) * angle) / (2 * (degree - 1));
}

void cz_nodes_init(cz_nodes *nodes, int count)
{
    const long double pi = acosl(-1);
    long double angles[CZ_MAX_NODES + 1] = {0};
    *nodes = (cz_nodes){.count = count};
    for (int node = 0; node < count; node++) {
        angles[node] = pi * (count - node - 0.5L) / count;
        nodes->positions[node] = cosl(angles[node]);
        nodes->barycentric[node] = (node % 2 ? -1 : 1) * sinl(angles[node]);
        for (int degree = 0; degree < count; degree++)
            nodes->transform[degree][node] = (degree ? 2 : 1) * cosl(degree * angles[node]) / count;
    }
    for (int end = 0; end <= count; end++)
        for (int degree = 0; degree < count; degree++) {
            const long double area =
                antiderivative(degree, angles[end]) - antiderivative(degree, pi);
            for (int node = 0; node < count; node++)
                nodes->integrals[end][node] += area * nodes->transform[degree][node];
        }
}

void cz_nodes_shares(const cz_nodes *nodes, long double x, long double *shares)
{
    /* On a node, this stands in for the zero gap and leaves the others no share. */
    const long double least_gap = 1e-100L;
    long double sum = 0;
    for (int node = 0; node < nodes->count; node++) {
        const long double gap = x - nodes->positions[node];
        shares[node] = nodes->barycentric[node] / (gap != 0 ? gap : least_gap);
        sum += shares[node];
    }
    const long double scale = 1 / sum;
    for (int node = 0; node < nodes->count; node++)
        shares[node] *= scale;
}

long double cz_nodes_remainder(const cz_nodes *nodes, const long double *values)
{
    const int count = nodes->count;
    return fabsl(cz_dot(nodes->transform[count - 1], values, count)) +
           fabsl(cz_dot(nodes->transform[count - 2], values, count));
}
