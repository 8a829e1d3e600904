/* Vectors of V words, and of as many trits. It is included once for each V, and OWN keeps the names apart. */
#include "bits.h"

#ifdef CM_CHECK /* with the sanitizers' checks in them, the unrolled products take minutes to compile */
#undef CM_UNROLL
#define CM_UNROLL
#endif

#define OWN(name) CM_PASTE(name, V)
#define Vector OWN(Vector)
#define Trits OWN(Trits)

#if V == 1
typedef cm_word Vector;
#else
typedef cm_word Vector __attribute__((vector_size(8 * V)));
#endif
typedef struct {
    Vector ones, twos;
} Trits;

CM_INLINE Vector OWN(read)(const cm_word *a)
{
    Vector v;
    memcpy(&v, a, sizeof v);
    return v;
}

CM_INLINE void OWN(write)(cm_word *r, Vector v) { memcpy(r, &v, sizeof v); }

CM_INLINE Trits OWN(read_trits)(const cm_word *ones, const cm_word *twos)
{
    return (Trits){OWN(read)(ones), OWN(read)(twos)};
}

CM_INLINE void OWN(write_trits)(cm_word *ones, cm_word *twos, Trits t)
{
    OWN(write)(ones, t.ones);
    OWN(write)(twos, t.twos);
}

/* The same, within a working form. */
CM_INLINE Trits OWN(get)(const cm_word *ones, const cm_word *twos, size_t stride)
{
#if V == 4
    if (stride == 2)
        return (Trits){(Vector)_mm256_zextsi128_si256(_mm_loadu_si128((const __m128i *)ones)),
                       (Vector)_mm256_zextsi128_si256(_mm_loadu_si128((const __m128i *)twos))};
#endif
    return OWN(read_trits)(ones, twos);
}

CM_INLINE void OWN(put)(cm_word *r, size_t stride, Trits t)
{
#if V == 4
    if (stride == 2) {
        _mm_storeu_si128((__m128i *)r, _mm256_castsi256_si128((__m256i)t.ones));
        _mm_storeu_si128((__m128i *)(r + 2), _mm256_castsi256_si128((__m256i)t.twos));
        return;
    }
#endif
    OWN(write_trits)(r, r + stride, t);
}

/* (a ^ b) & ~c */
CM_INLINE Vector OWN(differ_unless)(Vector a, Vector b, Vector c)
{
#if V == 8
    return (Vector)_mm512_ternarylogic_epi64((__m512i)a, (__m512i)b, (__m512i)c, 0x14);
#elif V == 4 && defined __AVX512VL__
    return (Vector)_mm256_ternarylogic_epi64((__m256i)a, (__m256i)b, (__m256i)c, 0x14);
#else
    return (a ^ b) & ~c;
#endif
}

CM_INLINE Trits OWN(sum)(Trits a, Trits b)
{
    const Vector ones = a.ones ^ b.ones, twos = a.twos ^ b.twos;
    return (Trits){OWN(differ_unless)(a.twos, ones, twos), OWN(differ_unless)(a.ones, twos, ones)};
}

/* The vector that begins `down` bits into a, for down + up = 64 and down < 64. */
CM_INLINE Vector OWN(read_shifted)(const cm_word *a, cm_word down, cm_word up)
{
    const Vector low = OWN(read)(a), high = OWN(read)(a + 1);
#if V == 8
    return (Vector)(_mm512_srlv_epi64((__m512i)low, _mm512_set1_epi64(down)) |
                    _mm512_sllv_epi64((__m512i)high, _mm512_set1_epi64(up)));
#elif V == 4
    return (Vector)(_mm256_srlv_epi64((__m256i)low, _mm256_set1_epi64x(down)) |
                    _mm256_sllv_epi64((__m256i)high, _mm256_set1_epi64x(up)));
#elif V == 2
    return low >> down | high << 1 << (up - 1);
#else
    return (cm_word)(((cm_wide)high << 64 | low) >> (down & 63));
#endif
}
