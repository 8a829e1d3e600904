/* A modulus below 2^64 per row, in plain C. */
#include "lanes_portable.h"
#include "residues_montgomery.h"

#define MIXED_KERNELS cm_mixed_portable
#define MIXED_VECTORS 4
#define MIXED_COST 500
#include "steps.h"
