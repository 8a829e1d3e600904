/* Arrays over GF(2^n), n < 8, on AVX-512. */
#define KERNEL cm_lookup_8_avx512
#define ITEM_BITS 8
#define VECTOR_BYTES 64
#include "logs.h"
#include "rows.h"
