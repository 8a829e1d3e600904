/* Vectors of elements of GF(2^n), n <= 16: looking them up in a table, and moving them from and to packed rows.
 * The including file defines LANE_BITS (8 or 16) and VECTOR_BYTES (32 for AVX2, 64 for AVX-512, 16 for any CPU). */
#include "lookup.h"

#if LANE_BITS == 8
typedef uint8_t lane;
#else
typedef uint16_t lane;
#endif
typedef lane vec __attribute__((vector_size(VECTOR_BYTES)));
enum { LANES = VECTOR_BYTES / sizeof(lane) };

#if VECTOR_BYTES == 16

CM_INLINE int any(vec a)
{
    cm_word halves[2];
    memcpy(halves, &a, sizeof a);
    return (halves[0] | halves[1]) != 0;
}

CM_INLINE vec look_up(const cm_lookup *L, int table, vec a)
{
    vec r = {0};
    CM_UNROLL for (int i = 0; i < LANES; i++) r[i] = (lane)L->tables[table][a[i]];
    return r;
}

CM_INLINE void load_rows(vec *columns, const char *rows)
{
    lane packed[LANES][4];
    memcpy(packed, rows, sizeof packed);
    CM_UNROLL for (int j = 0; j < 4; j++) {
        vec column = {0};
        CM_UNROLL for (int i = 0; i < LANES; i++) column[i] = packed[i][j];
        columns[j] = column;
    }
}

CM_INLINE void store_rows(char *rows, const vec *columns)
{
    CM_UNROLL for (int i = 0; i < LANES; i++)
        CM_UNROLL for (int j = 0; j < 3; j++) {
            const lane value = columns[j][i];
            memcpy(rows + (3 * i + j) * sizeof(lane), &value, sizeof(lane));
        }
}

#else
#include <immintrin.h>

/* Shuffles stay within pieces of 16 bytes, so each piece of a vector serves consecutive rows of its own. */
CM_INLINE __m128i piece_at(const void *at) { return _mm_loadu_si128((const __m128i *)at); }

#if VECTOR_BYTES == 32
typedef __m256i raw;
#define SIMD(name) _mm256_##name
CM_INLINE int any(vec a) { return !_mm256_testz_si256((raw)a, (raw)a); }
CM_INLINE raw repeated(const void *piece) { return _mm256_broadcastsi128_si256(piece_at(piece)); }
CM_INLINE raw by_sign(raw sign, raw set, raw clear) { return _mm256_blendv_epi8(clear, set, sign); }
CM_INLINE raw gather(const uint16_t *table, raw at) { return _mm256_i32gather_epi32((const int *)table, at, 2); }
CM_INLINE raw even_and_odd(raw even, raw odd) { return _mm256_blend_epi16(even, odd, 0xAA); }
CM_INLINE raw load_pieces(const char *at) { return _mm256_set_m128i(piece_at(at + 64), piece_at(at)); }

CM_INLINE void store_pieces(char *at, raw a)
{
    _mm_storeu_si128((__m128i *)at, _mm256_castsi256_si128(a));
    _mm_storeu_si128((__m128i *)(at + 48), _mm256_extracti128_si256(a, 1));
}
#else
typedef __m512i raw;
#define SIMD(name) _mm512_##name
CM_INLINE int any(vec a) { return _mm512_test_epi64_mask((raw)a, (raw)a) != 0; }
CM_INLINE raw repeated(const void *piece) { return _mm512_broadcast_i32x4(piece_at(piece)); }
CM_INLINE raw by_sign(raw sign, raw set, raw clear)
{
    return _mm512_mask_mov_epi8(clear, _mm512_movepi8_mask(sign), set);
}

CM_INLINE raw gather(const uint16_t *table, raw at) { return _mm512_i32gather_epi32(at, table, 2); }
CM_INLINE raw even_and_odd(raw even, raw odd) { return _mm512_mask_mov_epi16(even, 0xAAAAAAAA, odd); }

CM_INLINE raw load_pieces(const char *at)
{
    raw r = _mm512_castsi128_si512(piece_at(at));
    r = _mm512_inserti32x4(r, piece_at(at + 64), 1);
    r = _mm512_inserti32x4(r, piece_at(at + 128), 2);
    return _mm512_inserti32x4(r, piece_at(at + 192), 3);
}

CM_INLINE void store_pieces(char *at, raw a)
{
    _mm_storeu_si128((__m128i *)at, _mm512_castsi512_si128(a));
    _mm_storeu_si128((__m128i *)(at + 48), _mm512_extracti32x4_epi32(a, 1));
    _mm_storeu_si128((__m128i *)(at + 96), _mm512_extracti32x4_epi32(a, 2));
    _mm_storeu_si128((__m128i *)(at + 144), _mm512_extracti32x4_epi32(a, 3));
}
#endif

#if LANE_BITS == 8
/* A shuffle gives 0 for a negative index, so the runs beyond an entry's own drop out of its sum. */
static __attribute__((noinline)) vec look_up_256(const uint8_t *runs, vec a)
{
    vec at = a & 127;
    raw lower = {0}, upper = {0};
    CM_UNROLL for (int run = 0; run < 128; run += 16, at -= 16) {
        lower ^= SIMD(shuffle_epi8)(repeated(runs + run), (raw)at);
        upper ^= SIMD(shuffle_epi8)(repeated(runs + 128 + run), (raw)at);
    }
    return (vec)by_sign((raw)a, upper, lower);
}

CM_INLINE vec look_up(const cm_lookup *L, int table, vec a)
{
    if (L->degree == 8)
        return look_up_256(L->runs[table], a);
    raw r = {0};
    for (unsigned run = 0; run <= L->units; run += 16, a -= 16)
        r ^= SIMD(shuffle_epi8)(repeated(L->runs[table] + run), (raw)a);
    return (vec)r;
}
#else
/* Gathers fetch 32 bits, so the odd lanes start one entry early and find theirs in the upper half. */
CM_INLINE vec look_up(const cm_lookup *L, int table, vec a)
{
    return (vec)even_and_odd(gather(L->tables[table], (raw)a & SIMD(set1_epi32)(0xFFFF)),
                             gather(L->tables[table] - 1, SIMD(srli_epi32)((raw)a, 16)));
}
#endif

#define SIZE (LANE_BITS / 8)
#define SIXTEEN(f, ...) \
    {f(0, __VA_ARGS__),  f(1, __VA_ARGS__),  f(2, __VA_ARGS__),  f(3, __VA_ARGS__), \
     f(4, __VA_ARGS__),  f(5, __VA_ARGS__),  f(6, __VA_ARGS__),  f(7, __VA_ARGS__), \
     f(8, __VA_ARGS__),  f(9, __VA_ARGS__),  f(10, __VA_ARGS__), f(11, __VA_ARGS__), \
     f(12, __VA_ARGS__), f(13, __VA_ARGS__), f(14, __VA_ARGS__), f(15, __VA_ARGS__)}

/* Brings each column of a piece together in 32 bits, and then transposes four pieces. */
CM_INLINE void load_rows(vec *columns, const char *rows)
{
#define BY_COLUMN(byte, width) (byte % 4 / SIZE * width * SIZE + byte / 4 * SIZE + byte % SIZE)
    static const uint8_t by_column[16] = SIXTEEN(BY_COLUMN, 4);
    raw p[4];
    CM_UNROLL for (int j = 0; j < 4; j++) p[j] = SIMD(shuffle_epi8)(load_pieces(rows + 16 * j), repeated(by_column));
    const raw ab = SIMD(unpacklo_epi32)(p[0], p[1]), later_ab = SIMD(unpacklo_epi32)(p[2], p[3]);
    const raw cd = SIMD(unpackhi_epi32)(p[0], p[1]), later_cd = SIMD(unpackhi_epi32)(p[2], p[3]);
    columns[0] = (vec)SIMD(unpacklo_epi64)(ab, later_ab);
    columns[1] = (vec)SIMD(unpackhi_epi64)(ab, later_ab);
    columns[2] = (vec)SIMD(unpacklo_epi64)(cd, later_cd);
    columns[3] = (vec)SIMD(unpackhi_epi64)(cd, later_cd);
}

CM_INLINE void store_rows(char *rows, const vec *columns)
{
#define SOURCE(byte, piece, column) \
    ((16 * piece + byte) / SIZE % 3 == column ? (16 * piece + byte) / SIZE / 3 * SIZE + byte % SIZE : 128)
#define SOURCES(piece) {SIXTEEN(SOURCE, piece, 0), SIXTEEN(SOURCE, piece, 1), SIXTEEN(SOURCE, piece, 2)}
    static const uint8_t sources[3][3][16] = {SOURCES(0), SOURCES(1), SOURCES(2)};
    CM_UNROLL for (int piece = 0; piece < 3; piece++) {
        raw r = {0};
        CM_UNROLL for (int j = 0; j < 3; j++) r |= SIMD(shuffle_epi8)((raw)columns[j], repeated(sources[piece][j]));
        store_pieces(rows + 16 * piece, r);
    }
}

#endif

/* The roots of a vector of rows, in no order. Masks have all of a lane's bits set, or none. */
typedef struct {
    vec roots[3];
    vec exists[3]; /* each implies the one before it */
    vec left;      /* the row is for the caller */
} solved;
