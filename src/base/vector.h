/* Vectors of doubles, for the files that are compiled once for each instruction set.
 *
 * Every operation works lane by lane, so a result does not depend on the width. The AVX2 and
 * AVX-512 builds agree to the bit; the portable one differs in having no fused multiply-add. */
#ifndef CZ_BASE_VECTOR_H
#define CZ_BASE_VECTOR_H

#include <stdint.h>
#include <string.h>

#if defined(CZ_ISA_AVX512)
#include <immintrin.h>
#define CZ_FOR_ISA(name) name##_avx512
enum { LANES = 8 };
#elif defined(CZ_ISA_AVX2)
#include "base/strict_math.h"
#include <immintrin.h>
#define CZ_FOR_ISA(name) name##_avx2
enum { LANES = 4 };
#else
#define CZ_FOR_ISA(name) name##_portable
enum { LANES = 2 };
#endif

typedef double vector __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t vector_bits __attribute__((vector_size(LANES * sizeof(uint64_t))));
typedef int32_t vector_index __attribute__((vector_size(LANES * sizeof(int32_t))));

/* For short loops over vectors that should stay in registers. */
#define UNROLLED _Pragma("GCC unroll 8")

/* For a function whose constant arguments should be compiled into each caller. */
#define INLINED static inline __attribute__((always_inline))

static inline vector vector_splat(double x)
{
    return x - (vector){0};
}

static inline vector vector_load(const double *from)
{
    vector x;
    memcpy(&x, from, sizeof x);
    return x;
}

static inline void vector_store(double *to, vector x)
{
    memcpy(to, &x, sizeof x);
}

static inline vector vector_abs(vector x)
{
    return (vector)((vector_bits)x & (UINT64_MAX >> 1U));
}

/* a b + c */
static inline vector vector_fma(vector a, vector b, vector c)
{
#if defined(CZ_ISA_AVX512)
    return _mm512_fmadd_pd(a, b, c);
#elif defined(CZ_ISA_AVX2)
    return _mm256_fmadd_pd(a, b, c);
#else
    return a * b + c;
#endif
}

/* Each lane, or the nearer of -1 and 1 if it lies outside them. */
static inline vector vector_clamp(vector x)
{
#if defined(CZ_ISA_AVX512)
    return _mm512_min_pd(_mm512_max_pd(x, vector_splat(-1)), vector_splat(1));
#elif defined(CZ_ISA_AVX2)
    return _mm256_min_pd(_mm256_max_pd(x, vector_splat(-1)), vector_splat(1));
#else
    return (vector){x[0] < -1 ? -1 : x[0] > 1 ? 1 : x[0], x[1] < -1 ? -1 : x[1] > 1 ? 1 : x[1]};
#endif
}

/* A bit for each lane in which a < b. */
static inline unsigned vector_less(vector a, vector b)
{
#if defined(CZ_ISA_AVX512)
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
#elif defined(CZ_ISA_AVX2)
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
#else
    return (unsigned)(a[0] < b[0]) | (unsigned)(a[1] < b[1]) << 1U;
#endif
}

/* Packs the lanes in `mask` at `to`. May write a whole vector there. */
static inline void vector_pack(double *to, unsigned mask, vector x)
{
#if defined(CZ_ISA_AVX512)
    vector_store(to, _mm512_maskz_compress_pd((__mmask8)mask, x));
#elif defined(CZ_ISA_AVX2)
    /* For each mask, the 32-bit halves to keep, one to a hexadecimal digit, the first lowest. */
    static const int32_t halves[16] = {0x0,    0x10,     0x32,     0x3210,    0x54,   0x5410,
                                       0x5432, 0x543210, 0x76,     0x7610,    0x7632, 0x763210,
                                       0x7654, 0x765410, 0x765432, 0x76543210};
    const __m256i order = _mm256_srlv_epi32(_mm256_set1_epi32(halves[mask]),
                                            _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28));
    vector_store(to, (vector)_mm256_permutevar8x32_ps((__m256)x, order));
#else
    to[0] = x[0];
    to[mask & 1U] = x[1];
#endif
}

static inline int vector_mask_count(unsigned mask)
{
    return LANES == 2 ? (int)(mask - (mask >> 1U)) : __builtin_popcount(mask);
}

/* Four doubles whatever the width of a vector; unaligned, and allowed to alias them. */
typedef double quad __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));

#if defined(CZ_ISA_AVX2) || defined(CZ_ISA_AVX512)
/* Broadcasts and blends are cheaper than the shuffles that a compiler would choose. */
#define quad_blend(a, b, lanes) ((quad)_mm256_blend_pd(a, _mm256_set1_pd(b), lanes))
#define quad_of_powers(x, square)                                                                  \
    (quad_blend(_mm256_set1_pd(1), x, 10) * quad_blend(_mm256_set1_pd(1), square, 12))
#define quad_of_moments(a, b, c)                                                                   \
    quad_blend(quad_blend(quad_blend(_mm256_set1_pd(1), a, 2), b, 4), c, 8)
#define quad_add(to, factor, x)                                                                    \
    (*(quad *)(to) = _mm256_fmadd_pd(_mm256_set1_pd(factor), x, *(quad *)(to)))
#else
#define quad_of_powers(x, square) ((quad){1, x, square, (x) * (square)})
#define quad_of_moments(a, b, c) ((quad){1, a, b, c})
#define quad_add(to, factor, x) (*(quad *)(to) += (factor) * (x))
#endif

/* The logarithm of a positive normal number, to about one unit in the last place. */
static inline vector vector_log(vector x)
{
    const uint64_t root_half = 0x3fe6a09e667f3bcdU;
    const uint64_t one = 0x3ff0000000000000U;
    const uint64_t two_to_52 = 0x4330000000000000U;
    /* x = 2^exponent m, with m within a factor sqrt 2 of 1. */
    const vector_bits biased = ((vector_bits)x + (one - root_half)) >> 52U;
    const vector m = (vector)((vector_bits)x - (biased << 52U) + one);
    const vector exponent = (vector)(biased | two_to_52) - (0x1p52 + 1023);
    /* log m = 2 artanh s */
    const vector s = (m - 1.0) / (m + 1.0);
    const vector square = s * s;
    const vector fourth = square * square;
    vector odd = vector_splat(2.0 / 19);
    vector even = vector_splat(2.0 / 17);
    UNROLLED for (int power = 15; power > 3; power -= 4)
    {
        odd = vector_fma(odd, fourth, vector_splat(2.0 / power));
        even = vector_fma(even, fourth, vector_splat(2.0 / (power - 2)));
    }
    odd = vector_fma(odd, fourth, vector_splat(2.0 / 3));
    const vector series = vector_fma(vector_fma(even, square, odd), square, vector_splat(2.0));
    return vector_fma(exponent, vector_splat(0.693147180559945309417), series * s);
}

#endif
