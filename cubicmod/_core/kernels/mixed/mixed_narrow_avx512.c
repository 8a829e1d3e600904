/* A modulus below 2^50 per lane, on AVX-512. */
#include "lanes_avx512.h"
#include "residues_float.h"

#define MIXED_KERNELS cm_mixed_narrow_avx512
#define MIXED_VECTORS 8
#define MIXED_COST 40
#include "steps.h"
