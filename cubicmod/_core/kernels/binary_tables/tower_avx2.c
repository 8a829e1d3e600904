/* Arrays over GF(2^8) on AVX2. */
#define KERNEL cm_lookup_tower_avx2
#define ITEM_BITS 8
#define VECTOR_BYTES 32
#include "tower.h"

#include "products.h"
#include "rows.h"
