/* The Montgomery product of digits.h. It is included twice: unrolled for a constant n, and as loops for any n.
 *
 * r = a b / R + c, and is below a b / R + p + c. Digits of a, b and c are below 2^radix, and so are those of r.
 * Row i adds a multiple of the multiplicand and the multiple of p that clears column i. Carries wait until the end:
 * the radix leaves room for a column's 2n products. A square's row i starts at digit i, and doubles the later ones.
 */
CM_INLINE void PRODUCT(const size_t n, const int squaring, const cm_limb_prime *P, cm_word *r, const cm_word *a,
                       const cm_word *b, const cm_word *c)
{
    const vec zero = vec_all(0), radix = vec_all(P->radix), mask = (vec_all(1) << radix) - 1;
    const vec inverse = vec_all(P->inverse);
    const cm_word *const p = P->split;
    vec t[2 * ROOM(n)], doubled[ROOM(n)];
    ALL_ROWS for (size_t j = 0; j < n; j++) {
        t[j] = zero;
        if (squaring && j)
            doubled[j] = digit_doubled(DIGIT(a, j), DIGIT(a, j - 1));
    }
    ALL_ROWS for (size_t i = 0; i < n; i++) {
        const vec m = DIGIT(b, i);
        const int from_start = !squaring || i == 0;
        const vec first = from_start ? madd_low(t[i], DIGIT(a, 0), m) : t[i];
        const vec q = madd_low(zero, first, inverse) & mask;
        vec high = madd_high(from_start ? madd_high(zero, DIGIT(a, 0), m) : zero, vec_all(p[0]), q);
        t[i + 1] += madd_low(first, vec_all(p[0]), q) >> radix;
#define COLUMN(j, low_part, high_part)                          \
    do {                                                        \
        t[i + (j)] = madd_low(low_part, vec_all(p[j]), q);      \
        high = madd_high(high_part, vec_all(p[j]), q);          \
    } while (0)
#define FULL_COLUMN(j, x) COLUMN(j, madd_low(t[i + (j)] + high, x, m), madd_high(zero, x, m))
        if (squaring) {
            ALONG_ROW for (size_t j = 1; j < i; j++) COLUMN(j, t[i + j] + high, zero);
            if (i)
                FULL_COLUMN(i, m);
            if (i + 1 < n)
                FULL_COLUMN(i + 1, digit_doubled(DIGIT(a, i + 1), zero));
            ALONG_ROW for (size_t j = i + 2; j < n; j++) FULL_COLUMN(j, doubled[j]);
        } else {
            ALONG_ROW for (size_t j = 1; j < n; j++) FULL_COLUMN(j, DIGIT(a, j));
        }
        t[i + n] = high;
    }
    vec carry = zero;
    ALL_ROWS for (size_t j = 0; j < n; j++) {
        carry += t[n + j] + DIGIT(c, j);
        vec_write(r + j * LANES, carry & mask);
        carry >>= radix;
    }
    for (size_t k = 0; k < LANES; k++)
        CM_BOUND(carry[k] == 0);
}

#undef PRODUCT
#undef ROOM
#undef ALL_ROWS
#undef ALONG_ROW
