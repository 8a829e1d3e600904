/* Montgomery arithmetic with one many-digit residue per lane, written once over a lanes_*.h header.
 *
 * Define DIGITS_TABLE, DIGITS_NAME, and DIGITS_SIZES, the digit counts to unroll. R is at least 16 p. Settled residues
 * are below p and loose ones below 3p, so that a link gives less than 9p/16 + 2p.
 */
#include "limb_prime.h"

#define DIGIT(a, j) vec_read((a) + (j) * LANES)
#define EACH_GROUP for (size_t at = 0, end = cm_span(T, n); at < end; at += LANES * T->words)

/* A product of digits adds madd_low to its own column and madd_high to the next. digit_doubled is a digit of twice a
 * number, from the same digit and the one below. */
#ifdef IFMA_MASK
#define madd_low vec_madd52_low
#define madd_high vec_madd52_high
CM_INLINE vec digit_doubled(vec digit, vec below) { return digit << 1 | below >> 51; }
#else
CM_INLINE vec madd_low(vec t, vec a, vec b) { return t + vec_mul32(a, b); }
CM_INLINE vec madd_high(vec t, vec a, vec b) { return t; }
CM_INLINE vec digit_doubled(vec digit, vec below) { return digit + digit; }
#endif

#define PRODUCT product_unrolled
#define ROOM(n) 10
#define ALL_ROWS CM_UNROLL
#define ALONG_ROW CM_UNROLL
#include "digits_product.h"

#define PRODUCT product_looped
#define ROOM(n) (n)
#define ALL_ROWS
#define ALONG_ROW _Pragma("GCC unroll 4")
#include "digits_product.h"

#define LINK(name, product, n)                                                                              \
    static void name(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, const cm_word *c)   \
    {                                                                                                       \
        if (a == b)                                                                                         \
            product(n, 1, T->data, r, a, a, c);                                                             \
        else                                                                                                \
            product(n, 0, T->data, r, a, b, c);                                                             \
    }
#define UNROLLED_LINK(N) LINK(link_##N, product_unrolled, N)
DIGITS_SIZES(UNROLLED_LINK)
LINK(link_any, product_looped, T->words)

/* One group of r = a + b - p, r = a - b or r = a - p, and then plus p in the lanes where that is negative. */
enum combination { SUM, DIFFERENCE, SETTLED };

CM_INLINE void combine(enum combination kind, const cm_limb_prime *P, cm_word *r, const cm_word *a, const cm_word *b)
{
    const vec radix = vec_all(P->radix), mask = (vec_all(1) << radix) - 1;
    const cm_word *const p = P->split;
    const size_t digits = P->digits;
    vec carry = vec_all(1); /* subtracting is adding the complement and one */
    for (size_t j = 0; j < digits; j++) {
        carry += DIGIT(a, j) + (mask ^ (kind == DIFFERENCE ? DIGIT(b, j) : vec_all(p[j])));
        if (kind == SUM)
            carry += DIGIT(b, j);
        vec_write(r + j * LANES, carry & mask);
        carry >>= radix;
    }
    const vec negative = carry - 1;
    carry = vec_all(0);
    for (size_t j = 0; j < digits; j++) {
        carry += DIGIT(r, j) + (negative & p[j]);
        vec_write(r + j * LANES, carry & mask);
        carry >>= radix;
    }
}

static void add(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n)
{
    EACH_GROUP combine(SUM, T->data, r + at, a + at, b + at);
}

static void sub(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n)
{
    EACH_GROUP combine(DIFFERENCE, T->data, r + at, a + at, b + at);
}

static void mul(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n)
{
    cm_word zeros[LANES * T->words];
    memset(zeros, 0, sizeof zeros);
    EACH_GROUP {
        T->link(T, r + at, a + at, b + at, zeros);
        combine(SETTLED, T->data, r + at, r + at, NULL);
    }
}

static void sqr(const cm_table *T, cm_word *r, const cm_word *a, size_t n) { mul(T, r, a, a, n); }

static void load(const cm_table *T, cm_word *r, const cm_word *a, size_t n)
{
    const cm_limb_prime *P = T->data;
    cm_word r2[LANES * T->words];
    for (size_t j = 0; j < T->words; j++)
        vec_write(r2 + j * LANES, vec_all(cm_digit(P->r2, P->limbs, P->radix, j)));
    memset(r, 0, cm_span(T, n) * sizeof(cm_word));
    for (size_t i = 0; i < n; i++) {
        CM_BOUND(cm_compare(a + i * P->limbs, P->p, P->limbs) < 0);
        for (size_t j = 0; j < T->words; j++)
            r[cm_place(T, i) + j * LANES] = cm_digit(a + i * P->limbs, P->limbs, P->radix, j);
    }
    EACH_GROUP mul(T, r + at, r + at, r2, LANES);
}

static void store(const cm_table *T, cm_word *r, const cm_word *a, size_t n)
{
    const cm_limb_prime *P = T->data;
    cm_word one[LANES * T->words], group[LANES * T->words];
    memset(one, 0, sizeof one);
    vec_write(one, vec_all(1));
    for (size_t i = 0; i < n; i++, r += P->limbs) {
        if (i % LANES == 0)
            mul(T, group, a + i * T->words, one, LANES);
        cm_wide pending = 0;
        for (size_t limb = 0, j = 0, bits = 0; limb < P->limbs; limb++, pending >>= 64, bits -= 64) {
            for (; bits < 64; bits += P->radix, j++)
                pending |= (cm_wide)(j < T->words ? group[j * LANES + i % LANES] : 0) << bits;
            r[limb] = (cm_word)pending;
        }
        CM_BOUND(cm_compare(r, P->p, P->limbs) < 0);
    }
}

#define CHOOSE(N)       \
    if (P->digits == N) \
        T->link = link_##N;

void DIGITS_TABLE(cm_table *T, const cm_limb_prime *P)
{
    const size_t n = P->digits;
    *T = (cm_table){
        .name = DIGITS_NAME, .data = P, .limbs = P->limbs, .words = n, .lanes = LANES,
        .block = n <= 12 ? 384 : n <= 40 ? 192 : 96, .cost = 10 + n * n,
        .load = load, .store = store, .add = add, .sub = sub, .mul = mul, .sqr = sqr, .invert = cm_limbs_invert,
        .link = link_any,
    };
    DIGITS_SIZES(CHOOSE)
}
