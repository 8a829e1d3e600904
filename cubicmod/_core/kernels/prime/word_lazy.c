/* Powers and ladders modulo p < 2^60 in plain C. The spare bits let a chain skip every comparison.
 *
 * Settled residues are those of residues_montgomery.h. Loose ones are below 3p, so that a product is below p R.
 */
#include "lanes_portable.h"
#include "residues_montgomery.h"

/* t + a b / R, within p of t. */
CM_INLINE lane lazy_montgomery(cm_word t, lane a, lane b, lane_modulus m)
{
    CM_BOUND(a < 3 * m.p && b < 3 * m.p && m.p >> CM_LAZY_BITS == 0);
    vec high, excess;
    vec_product(vec_product(a, b, &high) * m.inverse, m.p, &excess);
    return t + high - excess;
}

CM_INLINE lane lazy_settle(lane a, lane_modulus m) { return lane_sub(lane_sub(a, m.p, m), m.p, m); }

#define lane_mul(a, b, m) lazy_montgomery((m).p, a, b, m)
#define lane_mul_sub(a, b, c, m) lazy_montgomery(2 * (m).p - (c), a, b, m)
#define lane_settle lazy_settle

#define WORD_TABLE single
#define WORD_VECTORS 1
#include "word_chains.h"
#undef WORD_TABLE
#undef WORD_VECTORS

#define WORD_TABLE portable
#define WORD_VECTORS 2
#include "word_chains.h"

void cm_word_lazy(cm_table *T)
{
    if (((const cm_word_prime *)T->data)->p >> CM_LAZY_BITS)
        return;
    T->power = T->lanes == 1 ? single_power : portable_power;
    T->ladder = T->lanes == 1 ? single_ladder : portable_ladder;
}
