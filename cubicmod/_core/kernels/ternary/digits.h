/* Integers to and from their base-3 digits, at two bits a digit: the plain form of GF(3^m). */
#ifndef CM_TERNARY_DIGITS_H
#define CM_TERNARY_DIGITS_H

#include "common.h"

#define CM_3_TO_32 1853020188851841u

/* The number whose 32 digits a word holds. Neighbouring fields merge, from 2 bits wide up to 32. */
CM_INLINE cm_word cm_digits_value(cm_word x)
{
    x -= x >> 2 & 0x3333333333333333u;
    x -= (x >> 4 & 0x0F0F0F0F0F0F0F0Fu) * (16 - 9);
    x -= (x >> 8 & 0x00FF00FF00FF00FFu) * (256 - 81);
    x -= (x >> 16 & 0x0000FFFF0000FFFFu) * (65536 - 6561);
    return x - (x >> 32) * (4294967296u - 43046721);
}

/* Splits each field of `width` bits into its quotient and remainder by `radix`. Dividing is multiplying by
 * reciprocal / 2^shift, in alternate fields so that there is room. */
CM_INLINE cm_word cm_split_fields(cm_word x, int width, cm_word radix, cm_word reciprocal, int shift)
{
    const cm_word starts = ~(cm_word)0 / (((cm_word)1 << 2 * width) - 1);
    const cm_word half = (cm_word)1 << width / 2, whole = starts * (half * half - 1), low = starts * (half - 1);
    const cm_word even = (x & whole) * reciprocal >> shift & low;
    const cm_word odd = (x >> width & whole) * reciprocal >> shift & low;
    return x + (even | odd << width) * (half - radix);
}

/* The digits of x < 3^32. */
CM_INLINE cm_word cm_value_digits(cm_word x)
{
    CM_BOUND(x < CM_3_TO_32);
    const uint32_t high = (uint32_t)(x / 43046721), low = (uint32_t)(x % 43046721);
    x = low % 6561 | low / 6561 << 16 | (cm_word)(high % 6561 | high / 6561 << 16) << 32;
    x = cm_split_fields(x, 16, 81, 12946, 20);
    x = cm_split_fields(x, 8, 9, 57, 9);
    return cm_split_fields(x, 4, 3, 11, 5);
}

/* Divides n by 3^32 in place and returns the remainder, with Moller and Granlund's reciprocal. */
CM_INLINE cm_word cm_divide_digits(cm_word *n, size_t limbs)
{
    const cm_word divisor = (cm_word)CM_3_TO_32 << 13, reciprocal = (cm_word)(~(cm_wide)0 / divisor);
    cm_word rest = 0;
    while (limbs--) {
        const cm_word high = rest | n[limbs] >> 51, low = n[limbs] << 13;
        const cm_wide guess = (cm_wide)high * reciprocal + ((cm_wide)high << 64 | low);
        cm_word quotient = (cm_word)(guess >> 64) + 1;
        rest = low - quotient * divisor;
        const cm_word over = -(cm_word)(rest > (cm_word)guess);
        quotient += over;
        rest += over & divisor;
        if (__builtin_expect(rest >= divisor, 0))
            quotient++, rest -= divisor;
        n[limbs] = quotient;
    }
    return rest >> 13;
}

/* The low 32 * limbs digits of the number n of `size` words, which is destroyed. */
static inline void cm_to_digits(cm_word *digits, size_t limbs, cm_word *n, size_t size)
{
    for (size_t i = 0; i < limbs; i++) {
        while (size && !n[size - 1])
            size--;
        digits[i] = cm_value_digits(cm_divide_digits(n, size));
    }
}

/* The reverse, into at most `limbs` words. Returns how many, which is at least 1. */
static inline size_t cm_from_digits(cm_word *n, const cm_word *digits, size_t limbs)
{
    size_t size = 1;
    n[0] = cm_digits_value(digits[--limbs]);
    while (limbs--) {
        cm_word carry = cm_digits_value(digits[limbs]);
        for (size_t i = 0; i < size; i++) {
            const cm_wide sum = (cm_wide)n[i] * CM_3_TO_32 + carry;
            n[i] = (cm_word)sum;
            carry = (cm_word)(sum >> 64);
        }
        if (carry)
            n[size++] = carry;
    }
    return size;
}

#endif
