/* Arrays of cubics and quadratics over GF(2^n), n <= 16, by tables of logarithms. */
#ifndef CM_BINARY_LOOKUP_H
#define CM_BINARY_LOOKUP_H

#include "common.h"

/* Logarithms are below `units`, which itself stands for the logarithm of 0, and for a root that does not exist. */
enum {
    CM_LOG,
    CM_EXP,
    CM_ZECH,      /* from log a, log(a + 1) */
    CM_QUADRATIC, /* from log k, the logarithm of a z with z^2 + z = k */
    CM_FIRST,     /* from log k, that of a y with y^3 + y = k */
    CM_SECOND,    /* and that of a second y, in which case their sum is the third */
    CM_TABLES
};

/* The kernels take a multiple of CM_LOOKUP_STEP rows. */
enum { CM_LOOKUP_STEP = 64, CM_LOOKUP_LEFT = -1 };

typedef struct {
    unsigned degree, units;
    uint16_t *tables[CM_FIRST]; /* 2^degree entries each */
    uint32_t *pairs;            /* CM_FIRST in the low half and CM_SECOND in the high, so that one load has both */

    /* For degree <= 8. Shuffles look up 16 entries at a time, so each run of 16 is added to the one before it, afresh
     * in each half: an entry is the sum of its place in all the runs of its half, up to its own. */
    uint8_t runs[CM_TABLES][256];

    /* For degree 8, in the basis that GFNI multiplies in: the matrices to it and back, and that of the square root.
     * `roots` holds, as runs, the values that CM_QUADRATIC, CM_FIRST and CM_SECOND stand for, by k, with 0 for none. */
    cm_word to_rijndael, from_rijndael, square_root;
    uint8_t roots[3][256];
} cm_lookup;

/* Solves n packed rows of four coefficients, writing a count and three roots for each. Coefficients and roots are
 * bytes for degree <= 8, and otherwise 16 bits. It leaves to the caller the rare rows (degree below 2, a repeated root,
 * a pure cube), whose count it sets to CM_LOOKUP_LEFT. */
#define CM_LOOKUP_KERNEL(name) void name(const cm_lookup *L, const void *rows, size_t n, int8_t *counts, void *roots)
typedef CM_LOOKUP_KERNEL((*cm_lookup_kernel));

CM_LOOKUP_KERNEL(cm_lookup_8_portable);
CM_LOOKUP_KERNEL(cm_lookup_16_portable);
#ifdef __x86_64__
CM_LOOKUP_KERNEL(cm_lookup_8_avx2);
CM_LOOKUP_KERNEL(cm_lookup_16_avx2);
CM_LOOKUP_KERNEL(cm_lookup_8_avx512);
CM_LOOKUP_KERNEL(cm_lookup_16_avx512);
CM_LOOKUP_KERNEL(cm_lookup_8_gfni);
#else
#define cm_lookup_8_avx2 cm_lookup_8_portable
#define cm_lookup_16_avx2 cm_lookup_16_portable
#define cm_lookup_8_avx512 cm_lookup_8_portable
#define cm_lookup_16_avx512 cm_lookup_16_portable
#define cm_lookup_8_gfni cm_lookup_8_portable
#endif

#endif
