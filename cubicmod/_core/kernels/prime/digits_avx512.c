/* Batches modulo a prime above 2^64 on AVX-512 without IFMA. */
#include "lanes_avx512.h"

#define DIGITS_TABLE cm_digits_avx512
#define DIGITS_NAME "digits, avx512"
#define DIGITS_SIZES(X) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10)
#include "digits.h"
