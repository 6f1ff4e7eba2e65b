/* Fast floating point lets a compiler drop the tests for NaN and infinity, and reorder sums
 * whose order matters. The results are then wrong with no sign of it. */
#ifndef CZ_BASE_STRICT_MATH_H
#define CZ_BASE_STRICT_MATH_H

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error                                                                                             \
    "cyclezeta gives wrong results under fast floating point; leave -ffast-math, -Ofast and their like out of CFLAGS"
#endif

#endif
