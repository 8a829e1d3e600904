/* The general cubic and quadratic, by logarithms. solvers/binary_tables.pyx has the formulas. */
#include "lanes.h"

#define LOG(a) look_up(L, CM_LOG, a)
#define EXP(a) look_up(L, CM_EXP, a)

/* Logarithms of a quotient, a product and a square root. All are below `units`, but that b may equal it. */
CM_INLINE vec over(const cm_lookup *L, vec a, vec b) { return a - b + ((vec)(a < b) & (lane)L->units); }
CM_INLINE vec times(const cm_lookup *L, vec a, vec b) { return over(L, a, (lane)L->units - b); }
CM_INLINE vec halved(const cm_lookup *L, vec a) { return (a >> 1) + (-(a & 1) & (lane)(L->units / 2 + 1)); }

CM_INLINE solved cubics(const cm_lookup *L, vec a, vec b, vec c, vec d)
{
    const vec has_b = (vec)(b != 0), has_c = (vec)(c != 0);
    vec log_b = LOG(b), log_c = LOG(c);
    if (any(a >> 1)) { /* not all monic */
        const vec log_a = LOG(a);
        log_b = over(L, log_b, log_a);
        log_c = over(L, log_c, log_a);
        b = EXP(log_b) & has_b;
        d = EXP(over(L, LOG(d), log_a)) & (vec)(d != 0);
    }
    const vec s = b ^ (EXP(halved(L, log_c)) & has_c), e = d ^ (EXP(times(L, log_b, log_c)) & has_b & has_c);
    const vec log_s = LOG(s), log_k = over(L, LOG(e), times(L, log_s, times(L, log_s, log_s)));
    const vec log_y = look_up(L, CM_FIRST, log_k), log_z = look_up(L, CM_SECOND, log_k);
    const vec t = EXP(times(L, log_s, log_y)), u = EXP(times(L, log_s, log_z));
    const vec one = (vec)(log_y != (lane)L->units), three = (vec)(log_z != (lane)L->units);
    return (solved){{b ^ t, b ^ u, b ^ t ^ u}, {one, three, three}, (vec)((s == 0) | (e == 0))};
}

CM_INLINE solved quadratics(const cm_lookup *L, vec a, vec b, vec c)
{
    const vec log_b = LOG(b), log_s = over(L, log_b, LOG(a)), has_c = (vec)(c != 0);
    const vec log_z = look_up(L, CM_QUADRATIC, over(L, over(L, LOG(c), log_b), log_s));
    const vec x = EXP(times(L, log_s, log_z)) & has_c, two = (vec)(log_z != (lane)L->units) | ~has_c;
    return (solved){{x, x ^ EXP(log_s)}, {two, two}, (vec)((a == 0) | (b == 0))};
}
