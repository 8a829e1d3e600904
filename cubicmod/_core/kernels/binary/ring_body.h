/* The kernels of ring.h, written once over a carry-less product of words. The including file defines:
 *   TARGET, NAME             the suffix of the entry point, and the table's name
 *   KARATSUBA                whether a product costs more than a few additions
 *   pair                     128 bits, which ^ adds. A word travels in the low half, and the high half is ignored.
 *   pair_of, low, high       a word to a pair, a pair to its low word, and a pair's high word moved to its low half
 *   product, square          of words
 *   times_constant           a product by a word of the modulus or of its reciprocal
 *   straddle(l, h, s)        the word (l + h x^64) div x^s mod x^64, for 1 <= s <= 64
 *
 * An unreduced product is 2 limbs overlapping pairs, pair k standing at bit 64 k.
 */
#define SHORT_UNROLL _Pragma("GCC unroll 4")
#define IS_FIXED(limbs) __builtin_constant_p(limbs)

CM_INLINE void clear(pair *sum, size_t limbs)
{
    SHORT_UNROLL for (size_t k = 0; k < limbs; k++) sum[2 * k] = sum[2 * k + 1] = pair_of(0);
}

CM_INLINE void add_product(pair *sum, const cm_word *a, const cm_word *b, size_t limbs)
{
#if KARATSUBA
    pair diagonal[CM_BINARY_LIMBS];
    for (size_t i = 0; i < limbs; i++) {
        sum[2 * i] ^= diagonal[i] = product(pair_of(a[i]), pair_of(b[i]));
        for (size_t j = 0; j < i; j++)
            sum[i + j] ^= product(pair_of(a[i] ^ a[j]), pair_of(b[i] ^ b[j])) ^ diagonal[i] ^ diagonal[j];
    }
#else
    SHORT_UNROLL for (size_t i = 0; i < limbs; i++) {
        const pair factor = pair_of(a[i]);
        SHORT_UNROLL for (size_t j = 0; j < limbs; j++) sum[i + j] ^= product(pair_of(b[j]), factor);
    }
#endif
}

CM_INLINE pair word_at(const pair *sum, size_t k) { return sum[k] ^ (k ? high(sum[k - 1]) : pair_of(0)); }

/* Long division, a word of the quotient at a time. The bits that a step cancels are never read again, so it need not
 * clear them: only the tail is multiplied, and only its words that are not zero. */
CM_INLINE void reduce(const cm_binary_ring *restrict R, cm_word *restrict r, pair *sum, size_t limbs)
{
    SHORT_UNROLL for (size_t i = limbs; i--;) {
        pair quotient = word_at(sum, limbs + i);
        if (R->top != 64)
            quotient = straddle(word_at(sum, limbs + i - 1), quotient, R->top);
        if (R->reciprocal > 1)
            quotient ^= high(times_constant(R, quotient, R->reciprocal));
        if (IS_FIXED(limbs)) {
            SHORT_UNROLL for (size_t j = 0; j < limbs; j++)
                if (j == 0 || R->tail[j])
                    sum[i + j] ^= times_constant(R, quotient, R->tail[j]);
        } else {
            for (size_t j = 0; j < R->used; j++)
                sum[i + R->used_at[j]] ^= times_constant(R, quotient, R->tail[R->used_at[j]]);
        }
    }
    SHORT_UNROLL for (size_t k = 0; k + 1 < limbs; k++) r[k] = low(word_at(sum, k));
    r[limbs - 1] = low(word_at(sum, limbs - 1)) & ~(cm_word)0 >> (64 - R->top);
}

CM_INLINE int is_reduced(const cm_table *T, const cm_word *a)
{
    return !(a[T->limbs - 1] >> 1 >> (((const cm_binary_ring *)T->data)->top - 1));
}

CM_INLINE void mul(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n, size_t limbs, pair *sum)
{
    const cm_binary_ring *R = T->data;
    for (size_t at = 0; at < n * limbs; at += limbs) {
        CM_BOUND(is_reduced(T, a + at) && is_reduced(T, b + at));
        clear(sum, limbs);
        add_product(sum, a + at, b + at, limbs);
        reduce(R, r + at, sum, limbs);
    }
}

CM_INLINE void sqr(const cm_table *T, cm_word *r, const cm_word *a, size_t n, size_t limbs, pair *sum)
{
    const cm_binary_ring *R = T->data;
    for (size_t at = 0; at < n * limbs; at += limbs) {
        CM_BOUND(is_reduced(T, a + at));
        SHORT_UNROLL for (size_t k = 0; k < limbs; k++) {
            sum[2 * k] = square(pair_of(a[at + k]));
            sum[2 * k + 1] = pair_of(0);
        }
        reduce(R, r + at, sum, limbs);
    }
}

CM_INLINE void cross(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, const cm_word *c,
                     const cm_word *d, size_t n, size_t limbs, pair *sum)
{
    const cm_binary_ring *R = T->data;
    for (size_t at = 0; at < n * limbs; at += limbs) {
        CM_BOUND(is_reduced(T, a + at) && is_reduced(T, b + at) && is_reduced(T, c + at) && is_reduced(T, d + at));
        clear(sum, limbs);
        add_product(sum, a + at, b + at, limbs);
        add_product(sum, c + at, d + at, limbs);
        reduce(R, r + at, sum, limbs);
    }
}

CM_INLINE void dot(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n, size_t limbs, pair *sum)
{
    clear(sum, limbs);
    for (size_t at = 0; at < n * limbs; at += limbs)
        add_product(sum, a + at, b + at, limbs);
    reduce(T->data, r, sum, limbs);
}

/* `sums` has a window for every bit of `limbs` words, so that the loops do not depend on the degree. */
CM_INLINE void map(cm_word *r, const cm_word *a, const cm_word *sums, size_t n, size_t limbs, pair *sum)
{
    const size_t window = cm_binary_window(IS_FIXED(limbs) ? limbs : CM_BINARY_LIMBS), windows = 64 / window;
    const size_t pairs = limbs / 2;
    for (size_t at = 0; at < n * limbs; at += limbs) {
        const cm_word *entries = sums;
        cm_word last = 0;
        SHORT_UNROLL for (size_t k = 0; k < pairs; k++) sum[k] = pair_of(0);
        for (size_t j = 0; j < limbs; j++) {
            const cm_word bits = a[at + j];
            const cm_word *entry[16];
            CM_UNROLL for (size_t w = 0; w < windows; w++, entries += limbs << window)
                entry[w] = entries + (bits >> w * window & ((1 << window) - 1)) * limbs;
            _Pragma("GCC unroll 2") for (size_t k = 0; k < pairs; k++) {
                pair total = sum[k], term;
                CM_UNROLL for (size_t w = 0; w < windows; w++) {
                    memcpy(&term, entry[w] + 2 * k, sizeof term);
                    total ^= term;
                }
                sum[k] = total;
            }
            if (limbs & 1)
                CM_UNROLL for (size_t w = 0; w < windows; w++) last ^= entry[w][limbs - 1];
        }
        SHORT_UNROLL for (size_t k = 0; k < pairs; k++) memcpy(r + at + 2 * k, sum + k, sizeof(pair));
        if (limbs & 1)
            r[at + limbs - 1] = last;
    }
}

static void add(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n)
{
    for (size_t i = 0, end = n * T->limbs; i < end; i++)
        r[i] = a[i] ^ b[i];
}

static void transfer(const cm_table *T, cm_word *r, const cm_word *a, size_t n) { cm_copy(r, a, n * T->limbs); }

/* A set of kernels for elements of `limbs` words, which is at most `most`. */
#define KERNELS(size, limbs, most) \
    static void mul_##size(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n) \
    { \
        pair sum[2 * most]; \
        mul(T, r, a, b, n, limbs, sum); \
    } \
    static void sqr_##size(const cm_table *T, cm_word *r, const cm_word *a, size_t n) \
    { \
        pair sum[2 * most]; \
        sqr(T, r, a, n, limbs, sum); \
    } \
    static void cross_##size(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, const cm_word *c, \
                             const cm_word *d, size_t n) \
    { \
        pair sum[2 * most]; \
        cross(T, r, a, b, c, d, n, limbs, sum); \
    } \
    static void dot_##size(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n) \
    { \
        pair sum[2 * most]; \
        dot(T, r, a, b, n, limbs, sum); \
    } \
    static void map_##size(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *sums, size_t n) \
    { \
        pair sum[most]; \
        map(r, a, sums, n, limbs, sum); \
    } \
    static void use_##size(cm_table *T, cm_binary_ring *R) \
    { \
        T->mul = mul_##size, T->sqr = sqr_##size, T->dot = dot_##size; \
        R->cross = cross_##size, R->map = map_##size; \
    }

KERNELS(1, 1, 1)
KERNELS(2, 2, 2)
KERNELS(3, 3, 3)
KERNELS(4, 4, 4)
KERNELS(any, T->limbs, CM_BINARY_LIMBS)

void CM_PASTE(cm_binary, TARGET)(cm_table *T, cm_binary_ring *R)
{
    static void (*const use[])(cm_table *, cm_binary_ring *) = {use_any, use_1, use_2, use_3, use_4};
    CM_BOUND(1 <= T->limbs && T->limbs <= CM_BINARY_LIMBS);
    use[T->limbs <= 4 ? T->limbs : 0](T, R);
    T->name = NAME;
    T->cost = (KARATSUBA ? 15 : 1) * (T->limbs * T->limbs + 4);
    T->load = T->store = transfer;
    T->add = T->sub = add;
}
