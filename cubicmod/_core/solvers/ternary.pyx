"""Cubics and quadratics in characteristic 3.

A cubic cannot be depressed here, but it can be made linear over GF(3). In a x^3 + b x^2 + c x + d with b != 0, putting
x = c/b + 1/y removes the square:

    -D y^3 + b^4 y + a b^3 = 0,  where D = b^2 c^2 - a c^3 - b^3 d is the discriminant.

Let n be 1 when D is a square and the field's fixed non-square otherwise, and let g^2 = n D. Then y = b^2 z / g gives

    z^3 - n z = n a g / b^3,  and  x = c/b + (b/a) (z^2/n - 1).

The left side is one of two linear maps, whose inverses are tables. With n = 1 it has the kernel GF(3), so there are
three roots or none. Otherwise it is one to one. One exponentiation finds both g and 1/(ab).
"""

cimport cython
from libc.string cimport memset

from cubicmod._core.fields.blocks cimport Table
from cubicmod._core.fields.ternary_arithmetic cimport TernaryArithmetic, Value
from cubicmod._core.runtime cimport Memory, acquire, compare, copy, release, spend, word, zeroed
from cubicmod._core.solvers.base cimport Roots, Solver, add_root


cdef inline int coefficient(const word* a, size_t stride, size_t i) noexcept nogil:
    return (a[i // 64] >> i % 64 & 1) - (a[stride + i // 64] >> i % 64 & 1)


@cython.final
cdef class TernarySolver(Solver):
    cdef TernaryArithmetic field
    cdef void* inverse_maps[2]  # of z^3 - n z, for the non-square and for 1; published lazily
    cdef list owned

    def __init__(self, TernaryArithmetic arithmetic not None):
        Solver.__init__(self, arithmetic)
        self.field, self.owned = arithmetic, []
        arithmetic.prepare_square_roots()

    cdef inline bint is_zero(self, const word* a) noexcept nogil:
        return compare(a, self.field.zero, self.table.words) == 0

    cdef inline void multiply(self, word* r, const word* a, const word* b) noexcept nogil:
        self.table.mul(self.table, r, a, b, 1)

    cdef inline void cube(self, word* r, const word* a) noexcept nogil:
        self.field.kernels.cube(self.table, r, a, 1)

    cdef void emit(self, Roots* out, size_t row, const word* x, int times) noexcept nogil:
        cdef Value plain
        self.table.store(self.table, plain, x, 1)
        add_root(out, self.table.limbs, row, plain, times)

    cdef void emit_pair(self, Roots* out, size_t row, const word* centre, const word* offset) noexcept nogil:
        cdef Value x
        self.table.add(self.table, x, centre, offset, 1)
        self.emit(out, row, x, 1)
        self.table.sub(self.table, x, centre, offset, 1)
        self.emit(out, row, x, 1)

    cdef void divide(self, word* r, const word* a, const word* b) noexcept nogil:
        cdef Value inverse
        self.field.inverse(inverse, b)
        self.multiply(r, a, inverse)

    cdef bint root_and_inverse(self, word* g, word* inverse, const word* D, const word* e) noexcept nogil:
        """g^2 = n D and inverse = 1/e, for D e != 0. True when n = 1."""
        cdef Value r, w
        self.multiply(g, D, e)
        self.multiply(w, g, e)
        cdef bint is_square = self.field.inverse_square_root(r, w)
        self.multiply(g, g, r)
        if not is_square:
            self.field.twist(g, False)
        self.multiply(inverse, g, r)
        return is_square

    cdef void linear_map(self, word* r, const word* z, bint is_square) noexcept nogil:
        """z^3 - n z."""
        cdef Value scaled
        copy(scaled, z, self.table.words)
        if not is_square:
            self.field.twist(scaled, False)
        self.cube(r, z)
        self.table.sub(self.table, r, r, scaled, 1)

    cdef const word* invert_map(self, bint is_square) except NULL with gil:
        """Row j is the preimage of x^j, by Gauss-Jordan elimination. A row outside the image's basis is zero."""
        cdef const Table* T = self.table
        cdef size_t m = self.field.field.degree, stride = self.field.field.stride, words = T.words, i, j, k
        cdef Memory rows = zeroed(m * words), pairs = zeroed(2 * (m + 1) * words)
        cdef word* new = pairs.words + 2 * m * words  # pair j is an image that leads with x^j, and then its preimage
        cdef word* pair
        with nogil:
            for i in range(m):
                memset(new + words, 0, words * sizeof(word))
                new[words + i // 64] = <word>1 << i % 64
                self.linear_map(new, new + words, is_square)
                for j in reversed(range(m)):
                    pair = pairs.words + 2 * j * words
                    if coefficient(new, stride, j) and not coefficient(pair, stride, j):
                        self.eliminate(pair, new, -coefficient(new, stride, j))
                        break
                    self.eliminate(new, pair, coefficient(new, stride, j))
                spend(4 * m * stride)
            for j in range(m):
                pair = pairs.words + 2 * j * words
                for k in reversed(range(j)):
                    self.eliminate(pair, pairs.words + 2 * k * words, coefficient(pair, stride, k))
                copy(rows.words + j * words, pair + words, words)
                spend(4 * j * stride)
        if self.inverse_maps[is_square] == NULL:
            self.owned.append(rows)
            release(&self.inverse_maps[is_square], rows.words)
        return <const word*>self.inverse_maps[is_square]

    cdef inline void eliminate(self, word* pair, const word* other, int times) noexcept nogil:
        if times > 0:
            self.table.sub(self.table, pair, pair, other, 2)
        elif times < 0:
            self.table.add(self.table, pair, pair, other, 2)

    cdef bint preimage(self, word* z, const word* v, bint is_square) except -1 nogil:
        """A z with z^3 - n z = v, or False."""
        cdef const word* rows = <const word*>acquire(&self.inverse_maps[is_square])
        cdef Value image
        self.field.kernels.map(self.table, z, v, rows if rows != NULL else self.invert_map(is_square))
        if not is_square:
            return True
        self.linear_map(image, z, True)
        return compare(image, v, self.table.words) == 0

    cdef int cubic(
        self, const word* a, const word* b, const word* c, const word* d, Roots* out, size_t row
    ) except -1 nogil:
        cdef const Table* T = self.table
        cdef Value D, t, g, inverse, v, z, x, ratio
        self.multiply(D, b, c)
        self.multiply(D, D, D)
        self.cube(t, c)
        self.multiply(t, t, a)
        T.sub(T, D, D, t, 1)
        self.cube(t, b)
        self.multiply(t, t, d)
        T.sub(T, D, D, t, 1)
        if self.is_zero(D):
            self.divide(x, c, b)
            self.emit(out, row, x, 2)
            self.divide(ratio, b, a)
            T.sub(T, x, x, ratio, 1)
            self.emit(out, row, x, 1)
            return 0

        self.multiply(t, a, b)
        cdef bint is_square = self.root_and_inverse(g, inverse, D, t)
        self.multiply(x, inverse, a)  # 1/b
        self.cube(t, x)
        self.multiply(v, a, g)
        self.multiply(v, v, t)
        if not is_square:
            self.field.twist(v, False)
        if not self.preimage(z, v, is_square):
            return 0

        self.multiply(x, x, c)
        self.multiply(ratio, inverse, b)
        self.multiply(ratio, ratio, b)
        self.multiply(v, ratio, z)
        self.multiply(t, v, z)
        if not is_square:
            self.field.twist(t, True)
        T.add(T, x, x, t, 1)
        if is_square:  # z + 1 and z - 1
            self.emit_pair(out, row, x, v)
        T.sub(T, x, x, ratio, 1)
        self.emit(out, row, x, 1)
        return 0

    cdef int additive_cubic(self, const word* a, const word* c, const word* d, Roots* out, size_t row) except -1 nogil:
        """a x^3 + c x + d. With g^2 = -n a c, putting x = g z / (n a) gives z^3 - n z = -n d g / c^2."""
        cdef Value ac, D, g, inverse, v, z
        if self.is_zero(c):
            self.divide(v, d, a)
            self.field.negate(v, v, 1)
            self.field.kernels.root(self.table, v, v, 1)
            self.emit(out, row, v, 3)
            return 0
        self.multiply(ac, a, c)
        self.field.negate(D, ac, 1)
        cdef bint is_square = self.root_and_inverse(g, inverse, D, ac)
        self.multiply(v, inverse, a)
        self.multiply(v, v, v)
        self.multiply(v, v, g)
        self.multiply(v, v, d)
        self.field.negate(v, v, 1)
        if not is_square:
            self.field.twist(v, False)
        if not self.preimage(z, v, is_square):
            return 0
        self.multiply(g, g, inverse)
        self.multiply(g, g, c)
        self.multiply(z, z, g)
        if is_square:
            self.emit_pair(out, row, z, g)
        else:
            self.field.twist(z, True)
        self.emit(out, row, z, 1)
        return 0

    cdef void quadratic(self, const word* b, const word* c, const word* d, Roots* out, size_t row) noexcept nogil:
        """b x^2 + c x + d. Since 2 = -1 and 4 = 1, the roots are (c +- g) / b with g^2 = c^2 - b d."""
        cdef Value D, g, inverse, x
        self.multiply(D, c, c)
        self.multiply(x, b, d)
        self.table.sub(self.table, D, D, x, 1)
        if self.is_zero(D):
            self.divide(x, c, b)
            self.emit(out, row, x, 2)
        elif self.root_and_inverse(g, inverse, D, b):
            self.multiply(x, c, inverse)
            self.multiply(g, g, inverse)
            self.emit_pair(out, row, x, g)

    cdef int solve(self, const word* coefficients, size_t n, Roots* out, word* scratch) except -1 nogil:
        cdef const Table* T = self.table
        cdef Value a, b, c, d
        cdef size_t row
        for row in range(n):
            T.load(T, a, coefficients + row * T.limbs, 1)
            T.load(T, b, coefficients + (n + row) * T.limbs, 1)
            T.load(T, c, coefficients + (2 * n + row) * T.limbs, 1)
            T.load(T, d, coefficients + (3 * n + row) * T.limbs, 1)
            if not self.is_zero(a):
                if self.is_zero(b):
                    self.additive_cubic(a, c, d, out, row)
                else:
                    self.cubic(a, b, c, d, out, row)
            elif not self.is_zero(b):
                self.quadratic(b, c, d, out, row)
            elif not self.is_zero(c):
                self.divide(d, d, c)
                self.field.negate(d, d, 1)
                self.emit(out, row, d, 1)
            elif self.is_zero(d):
                out.counts[row] = -1
            spend(60 * T.cost)
        return 0

    cdef int solve_pure(self, int degree, const word* a, Roots* out, word* scratch) except -1 nogil:
        cdef Value x, r
        self.table.load(self.table, x, a, 1)
        if degree == 3 or self.is_zero(x):
            self.field.kernels.root(self.table, x, x, 1)
            self.emit(out, 0, x, degree)
        elif self.field.inverse_square_root(r, x):
            self.multiply(x, x, r)
            self.emit_pair(out, 0, self.field.zero, x)
        return 0


def make_solver(field, arithmetic):
    return TernarySolver(arithmetic)
