/* Batches modulo a prime above 2^64 on AVX-512 IFMA. */
#include "lanes_ifma.h"

#define DIGITS_TABLE cm_digits_ifma
#define DIGITS_NAME "digits, avx512 ifma"
#define DIGITS_SIZES(X) X(2) X(3) X(4) X(5) X(6) X(7) X(8)
#include "digits.h"
