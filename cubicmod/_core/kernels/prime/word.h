/* The table for a modulus below 2^64, written once over a residues_*.h header.
 *
 * Define WORD_TABLE (the function to define), WORD_NAME and WORD_VECTORS, the number of vectors in a group: the
 * chains keep that many in flight to hide the latency of a product.
 */
#define OWN(name) CM_PASTE(WORD_TABLE, name)
#define GROUP (WORD_VECTORS * LANES)
#define PADDED(n) (((n) + GROUP - 1) / GROUP * GROUP)
#define EACH_VECTOR CM_UNROLL for (size_t k = 0; k < WORD_VECTORS; k++)
#define READ(a) ((lane)vec_read(a))
#define WRITE(r, a) vec_write(r, (vec)(a))
#define MUL(a, b) lane_settle(lane_mul(a, b, m), m)

static void OWN(load)(const cm_table *T, cm_word *r, const cm_word *a, size_t n)
{
    const lane_modulus m = lane_modulus_of(T->data);
    size_t i;
    for (i = 0; i < n; i++)
        CM_BOUND(a[i] < ((const cm_word_prime *)T->data)->p);
    for (i = 0; i + LANES <= n; i += LANES)
        WRITE(r + i, lane_enter(vec_read(a + i), m));
    for (; i < PADDED(n); i += LANES) {
        cm_word rest[LANES] = {0};
        for (size_t j = i; j < n; j++)
            rest[j - i] = a[j];
        WRITE(r + i, lane_enter(vec_read(rest), m));
    }
}

static void OWN(store)(const cm_table *T, cm_word *r, const cm_word *a, size_t n)
{
    const lane_modulus m = lane_modulus_of(T->data);
    size_t i;
    for (i = 0; i + LANES <= n; i += LANES)
        vec_write(r + i, lane_leave(READ(a + i), m));
    if (i < n) {
        cm_word rest[LANES];
        vec_write(rest, lane_leave(READ(a + i), m));
        memcpy(r + i, rest, (n - i) * sizeof(cm_word));
    }
    for (i = 0; i < n; i++)
        CM_BOUND(r[i] < ((const cm_word_prime *)T->data)->p);
}

#define POINTWISE(name, result)                                                                        \
    static void OWN(name)(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n) \
    {                                                                                                  \
        const lane_modulus m = lane_modulus_of(T->data);                                               \
        for (size_t i = 0; i < n; i += GROUP)                                                          \
            EACH_VECTOR {                                                                              \
                const lane x = READ(a + i + k * LANES), y = READ(b + i + k * LANES);                   \
                WRITE(r + i + k * LANES, result);                                                      \
            }                                                                                          \
    }
POINTWISE(add, lane_add(x, y, m))
POINTWISE(sub, lane_sub(x, y, m))
POINTWISE(mul, MUL(x, y))

static void OWN(sqr)(const cm_table *T, cm_word *r, const cm_word *a, size_t n) { OWN(mul)(T, r, a, a, n); }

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

static void OWN(pair_mul)(const cm_table *T, cm_word *r, const cm_word *a, const cm_word *b, size_t n)
{
    const cm_pairs *ring = T->data;
    const lane_modulus m = lane_modulus_of(ring->base->data);
    const lane d = READ(ring->d);
    for (size_t i = 0; i < 2 * n; i += 2 * GROUP)
        for (size_t x = i, y = i + GROUP; x < i + GROUP; x += LANES, y += LANES) {
            const lane ax = READ(a + x), ay = READ(a + y), bx = READ(b + x), by = READ(b + y);
            const lane xx = MUL(ax, bx), yy = MUL(ay, by);
            const lane sums = lane_mul_sub(lane_add(ax, ay, m), lane_add(bx, by, m), lane_add(xx, yy, m), m);
            WRITE(r + x, lane_add(xx, MUL(yy, d), m));
            WRITE(r + y, lane_settle(sums, m));
        }
}

static void OWN(pair_sqr)(const cm_table *T, cm_word *r, const cm_word *a, size_t n) { OWN(pair_mul)(T, r, a, a, n); }

void WORD_TABLE(cm_table *T, const cm_word_prime *P)
{
    *T = (cm_table){
        .name = WORD_NAME, .data = P, .limbs = 1, .words = 1, .lanes = GROUP, .block = 512, .cost = 4 * WORD_VECTORS,
        .load = OWN(load), .store = OWN(store), .add = OWN(add), .sub = OWN(sub), .mul = OWN(mul), .sqr = OWN(sqr),
        .invert = cm_word_invert, .power = OWN(power), .ladder = OWN(ladder),
        .pair_mul = OWN(pair_mul), .pair_sqr = OWN(pair_sqr),
#ifdef WORD_DOT
        .dot = WORD_DOT,
#endif
    };
}

#undef WORD_TABLE
#undef WORD_NAME
#undef WORD_VECTORS
#undef WORD_DOT
