/* A modulus below 2^64 per lane, on AVX-512. */
#include "lanes_avx512.h"
#include "residues_montgomery.h"

#define MIXED_KERNELS cm_mixed_avx512
#define MIXED_VECTORS 4
#define MIXED_COST 300
#include "steps.h"
