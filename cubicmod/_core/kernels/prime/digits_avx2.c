/* Batches modulo a prime above 2^64 on AVX2. */
#include "lanes_avx2.h"

#define DIGITS_TABLE cm_digits_avx2
#define DIGITS_NAME "digits, avx2"
#define DIGITS_SIZES(X) X(3) X(4) X(5) X(6) X(7) X(8) X(9)
#include "digits.h"
