/* Arrays over GF(2^8) on GFNI, where a product or an inverse is one instruction and not two or three lookups of 16
 * shuffles each. It multiplies modulo Rijndael's polynomial, so the coefficients go to that basis and the roots come
 * back. solvers/binary_tables.pyx has the formulas. */
#define KERNEL cm_lookup_8_gfni
#define ITEM_BITS 8
#define VECTOR_BYTES 64
#include "lanes.h"

#ifdef CM_EMULATE
static vec product(vec a, vec b)
{
    vec r = {0};
    for (int i = 0; i < 8; i++, b >>= 1, a = (a << 1) ^ (-(a >> 7) & 0x1B))
        r ^= a & -(b & 1);
    return r;
}

static vec inverse(vec a)
{
    vec r = a;
    for (int i = 0; i < 6; i++)
        r = product(product(r, r), a);
    return product(r, r);
}

/* Bit i of the result is the parity of a and byte 7 - i of the matrix. */
static vec mapped(vec a, cm_word matrix)
{
    vec r = {0};
    for (int i = 0; i < 8; i++) {
        vec bits = a & (lane)(matrix >> 8 * (7 - i));
        bits ^= bits >> 4, bits ^= bits >> 2, bits ^= bits >> 1;
        r |= (bits & 1) << i;
    }
    return r;
}
#else
CM_INLINE raw each(cm_word matrix) { return _mm512_set1_epi64((long long)matrix); }
CM_INLINE vec product(vec a, vec b) { return (vec)_mm512_gf2p8mul_epi8((raw)a, (raw)b); }
CM_INLINE vec inverse(vec a) { return (vec)_mm512_gf2p8affineinv_epi64_epi8((raw)a, each(0x0102040810204080), 0); }
CM_INLINE vec mapped(vec a, cm_word matrix) { return (vec)_mm512_gf2p8affine_epi64_epi8((raw)a, each(matrix), 0); }
#endif

#define IN(a) mapped(a, L->to_rijndael)
#define OUT(a) mapped(a, L->from_rijndael)
#define ROOT(table, k) look_up_256(L->roots[table - CM_QUADRATIC], k)

CM_INLINE solved cubics(const cm_lookup *L, vec a, vec b, vec c, vec d)
{
    const vec scale = inverse(IN(a));
    b = product(IN(b), scale), c = product(IN(c), scale), d = product(IN(d), scale);
    const vec s = b ^ mapped(c, L->square_root), e = d ^ product(b, c);
    const vec k = product(e, inverse(product(s, product(s, s))));
    const vec y = ROOT(CM_FIRST, k), z = ROOT(CM_SECOND, k);
    const vec t = product(s, y), u = product(s, z), three = (vec)(z != 0);
    return (solved){{OUT(b ^ t), OUT(b ^ u), OUT(b ^ t ^ u)}, {(vec)(y != 0), three, three}, (vec)(k == 0)};
}

CM_INLINE solved quadratics(const cm_lookup *L, vec a, vec b, vec c)
{
    const vec s = product(IN(b), inverse(IN(a))), z = ROOT(CM_QUADRATIC, product(IN(c), inverse(product(IN(b), s))));
    const vec x = product(s, z), two = (vec)((z != 0) | (c == 0));
    return (solved){{OUT(x), OUT(x ^ s)}, {two, two}, (vec)(s == 0)};
}

#include "rows.h"
