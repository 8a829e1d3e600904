/* Arrays over GF(2^8) on AVX-512. */
#define KERNEL cm_lookup_tower_avx512
#define ITEM_BITS 8
#define VECTOR_BYTES 64
#include "tower.h"

#include "products.h"
#include "rows.h"
