/* A modulus below 2^50 per lane, on AVX2. */
#include "lanes_avx2.h"
#include "residues_float.h"

#define MIXED_KERNELS cm_mixed_narrow_avx2
#define MIXED_VECTORS 8
#define MIXED_COST 80
#include "steps.h"
