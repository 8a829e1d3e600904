/* Vectors of elements of GF(2^n), n <= 16: looking them up in a table, and moving them from and to packed rows.
 * The including file defines ITEM_BITS (8 or 16) and VECTOR_BYTES (32 for AVX2, 64 for AVX-512, 16 for any CPU). */
#include "lookup.h"

#if ITEM_BITS == 8
typedef uint8_t item; /* in the arrays */
#else
typedef uint16_t item;
#endif
#if VECTOR_BYTES == 16
typedef uint16_t lane; /* SSE2 cannot insert a byte */
#else
typedef item lane;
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
    CM_UNROLL for (int i = 0; i < LANES; i++) r[i] = L->tables[table][a[i]];
    return r;
}

CM_INLINE void look_up_pair(const cm_lookup *L, vec a, vec *first, vec *second)
{
    vec low = {0}, high = {0};
    CM_UNROLL for (int i = 0; i < LANES; i++) low[i] = (lane)L->pairs[a[i]], high[i] = (lane)(L->pairs[a[i]] >> 16);
    *first = low, *second = high;
}

CM_INLINE void load_rows(vec *columns, const char *rows)
{
    item packed[LANES][4];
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
            const item value = (item)columns[j][i];
            memcpy(rows + (3 * i + j) * sizeof(item), &value, sizeof(item));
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
CM_INLINE raw joined(const __m128i *p) { return _mm256_set_m128i(p[1], p[0]); }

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

CM_INLINE raw joined(const __m128i *p)
{
    return _mm512_inserti64x4(_mm512_castsi256_si512(_mm256_set_m128i(p[1], p[0])), _mm256_set_m128i(p[3], p[2]), 1);
}

CM_INLINE void store_pieces(char *at, raw a)
{
    _mm_storeu_si128((__m128i *)at, _mm512_castsi512_si128(a));
    _mm_storeu_si128((__m128i *)(at + 48), _mm512_extracti32x4_epi32(a, 1));
    _mm_storeu_si128((__m128i *)(at + 96), _mm512_extracti32x4_epi32(a, 2));
    _mm_storeu_si128((__m128i *)(at + 144), _mm512_extracti32x4_epi32(a, 3));
}
#endif

enum { PIECES = VECTOR_BYTES / 16 };

CM_INLINE raw load_pieces(const char *at)
{
    __m128i pieces[PIECES];
    CM_UNROLL for (int i = 0; i < PIECES; i++) pieces[i] = piece_at(at + 64 * i);
    return joined(pieces);
}

#if ITEM_BITS == 8
/* A shuffle gives 0 for a negative index, so the runs beyond an entry's own drop out of its sum. */
CM_INLINE vec look_up_256(const uint8_t *runs, vec a)
{
    vec at = a & 127, step = (vec){0} + 16;
    raw lower = {0}, upper = {0};
    __asm__("" : "+v"(step)); /* or its multiples become constants, each broadcast by the busy shuffle unit */
    CM_UNROLL for (int run = 0; run < 128; run += 16, at -= step) {
        lower ^= SIMD(shuffle_epi8)(repeated(runs + run), (raw)at);
        upper ^= SIMD(shuffle_epi8)(repeated(runs + 128 + run), (raw)at);
    }
    return (vec)by_sign((raw)a, upper, lower);
}

CM_INLINE vec look_up(const cm_lookup *L, int table, vec a)
{
    CM_BOUND(L->degree < 8);
    raw r = {0};
    for (unsigned run = 0; run <= L->units; run += 16, a -= 16)
        r ^= SIMD(shuffle_epi8)(repeated(L->runs[table] + run), (raw)a);
    return (vec)r;
}

CM_INLINE void look_up_pair(const cm_lookup *L, vec a, vec *first, vec *second)
{
    *first = look_up(L, CM_FIRST, a), *second = look_up(L, CM_SECOND, a);
}
#else
/* Lanes are looked up one at a time: gather instructions are slower on AMD's CPUs and on many of Intel's. The indices
 * go through memory, where reading them does not compete with the insertions for the shuffle unit. */
#define SPILLED(at, a) \
    lane at[LANES] __attribute__((aligned(VECTOR_BYTES))); \
    memcpy(at, &a, sizeof a); \
    __asm__("" : "+m"(at))

static __attribute__((noinline)) vec look_up_lanes(const uint16_t *table, vec a)
{
    SPILLED(at, a);
    __m128i pieces[PIECES];
    CM_UNROLL for (int i = 0; i < PIECES; i++) {
        uint16_t __attribute__((vector_size(16))) piece = {0};
        CM_UNROLL for (int j = 0; j < 8; j++) piece[j] = table[at[8 * i + j]];
        pieces[i] = (__m128i)piece;
    }
    return (vec)joined(pieces);
}

CM_INLINE vec look_up(const cm_lookup *L, int table, vec a) { return look_up_lanes(L->tables[table], a); }

CM_INLINE void look_up_pair(const cm_lookup *L, vec a, vec *first, vec *second)
{
    typedef uint32_t pairs __attribute__((vector_size(VECTOR_BYTES)));
    SPILLED(at, a);
    __m128i pieces[2][PIECES]; /* for the even lanes and the odd */
    CM_UNROLL for (int i = 0; i < 2 * PIECES; i++) {
        const lane *from = at + i / 2 * 8 + i % 2;
        pieces[i % 2][i / 2] = _mm_setr_epi32((int)L->pairs[from[0]], (int)L->pairs[from[2]], (int)L->pairs[from[4]],
                                              (int)L->pairs[from[6]]);
    }
    const pairs even = (pairs)joined(pieces[0]), odd = (pairs)joined(pieces[1]);
    *first = (vec)((even & 0xFFFF) | odd << 16), *second = (vec)(even >> 16 | (odd & 0xFFFF0000));
}
#endif

#define SIZE (ITEM_BITS / 8)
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

/* Masks have all of a lane's bits set, or none. */
CM_INLINE vec choose(vec mask, vec set, vec clear) { return clear ^ ((set ^ clear) & mask); }

/* The roots of a vector of rows, in no order. */
typedef struct {
    vec roots[3];
    vec exists[3]; /* each implies the one before it */
    vec left;      /* the row is for the caller */
} solved;
