/* Powers and Lucas ladders modulo a word, written once over a residues_*.h header.
 *
 * Define WORD_TABLE, the prefix of the functions, and WORD_VECTORS, the number of vectors in a group: a chain keeps
 * that many in flight to hide the latency of a product.
 */
#define OWN(name) CM_PASTE(WORD_TABLE, name)
#define GROUP (WORD_VECTORS * LANES)
#define PADDED(n) (((n) + GROUP - 1) / GROUP * GROUP)
#define EACH_VECTOR CM_UNROLL for (size_t k = 0; k < WORD_VECTORS; k++)
#define READ(a) ((lane)vec_read(a))
#define WRITE(r, a) vec_write(r, (vec)(a))

/* From the low bit up: the products then run beside the chain of squarings instead of lengthening it. */
static void OWN(power)(const cm_table *T, cm_word *r, const cm_word *a, cm_word e, size_t n)
{
    const lane_modulus m = lane_modulus_of(T->data);
    const lane one = lane_enter(vec_all(1), m);
    for (size_t i = 0; i < n; i += GROUP) {
        lane square[WORD_VECTORS], product[WORD_VECTORS];
        EACH_VECTOR square[k] = READ(a + i + k * LANES), product[k] = one;
        for (cm_word rest = e; rest; rest >>= 1) {
            if (rest & 1)
                EACH_VECTOR product[k] = lane_mul(product[k], square[k], m);
            EACH_VECTOR square[k] = lane_mul(square[k], square[k], m);
        }
        EACH_VECTOR WRITE(r + i + k * LANES, lane_settle(product[k], m));
    }
}

/* The pair V(j), V(j + 1) is kept as its even-indexed and its odd-indexed member. A step replaces the odd one by
 * their product, and the even one by the square of itself when the next bit repeats the last, or else of the odd. */
static void OWN(ladder)(const cm_table *T, cm_word *low, cm_word *high, const cm_word *w, cm_word e, size_t n)
{
    const lane_modulus m = lane_modulus_of(T->data);
    const lane one = lane_enter(vec_all(1), m), two = lane_add(one, one, m);
    const cm_word changes = e ^ (e >> 1);
    for (size_t i = 0; i < n; i += GROUP) {
        lane even[WORD_VECTORS], odd[WORD_VECTORS], first[WORD_VECTORS];
        EACH_VECTOR even[k] = two, odd[k] = first[k] = READ(w + i + k * LANES);
        for (cm_word bit = e ? (cm_word)1 << (63 - __builtin_clzll(e)) : 0; bit; bit >>= 1) {
#define STEP(doubled)                                                    \
    EACH_VECTOR {                                                        \
        const lane square = lane_mul_sub(doubled, doubled, two, m);      \
        odd[k] = lane_mul_sub(even[k], odd[k], first[k], m);             \
        even[k] = square;                                                \
    }
#if GROUP == 1
            STEP(__builtin_expect_with_probability(changes & bit, 0, 0.5) ? odd[k] : even[k])
#else
            if (changes & bit) {
                STEP(odd[k])
            } else {
                STEP(even[k])
            }
#endif
#undef STEP
        }
        EACH_VECTOR {
            WRITE((e & 1 ? high : low) + i + k * LANES, lane_settle(even[k], m));
            WRITE((e & 1 ? low : high) + i + k * LANES, lane_settle(odd[k], m));
        }
    }
}
