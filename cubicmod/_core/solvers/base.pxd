from libc.stdint cimport int8_t, uint8_t

from cubicmod._core.fields.blocks cimport Arithmetic, Table
from cubicmod._core.runtime cimport compare, copy, word


# Where a solver puts the roots of n rows. The caller zeroes `counts` and `values`.
cdef struct Roots:
    int8_t* counts  # distinct roots in each row; -1 for a row that is identically zero
    word* values  # three plain forms a row, ascending
    uint8_t* multiplicities  # three a row, beside the values; NULL when nobody asks


# An integer array of shape (n, 3) or (n, 4), and the C-contiguous arrays of its RootTable.
cdef struct Arrays:
    const char* rows
    Py_ssize_t row_stride, column_stride  # in bytes, and perhaps negative, zero or unaligned
    size_t columns, item_size
    bint is_signed, is_swapped
    int8_t* counts  # uninitialised, as are the roots
    char* roots
    size_t root_size


cdef inline void add_root(Roots* out, size_t limbs, size_t row, const word* plain, uint8_t times) noexcept nogil:
    """Insert a root that the row does not have yet, in order."""
    cdef size_t first = 3 * row, at = first + out.counts[row]
    while at > first and compare(out.values + (at - 1) * limbs, plain, limbs) > 0:
        copy(out.values + at * limbs, out.values + (at - 1) * limbs, limbs)
        if out.multiplicities != NULL:
            out.multiplicities[at] = out.multiplicities[at - 1]
        at -= 1
    copy(out.values + at * limbs, plain, limbs)
    if out.multiplicities != NULL:
        out.multiplicities[at] = times
    out.counts[row] += 1


cdef class Solver:
    cdef readonly Arithmetic arithmetic
    cdef const Table* table

    # Subclasses supply it. The roots of 1 <= n <= table.block polynomials a x^3 + b x^2 + c x + d, any of whose
    # coefficients may vanish. `coefficients` holds plain forms: the n a's, then the b's, the c's and the d's.
    # `scratch` has scratch_words(n) words. Many threads call it at once.
    cdef int solve(self, const word* coefficients, size_t n, Roots* out, word* scratch) except -1 nogil
    # The default is none.
    cdef size_t scratch_words(self, size_t n) noexcept nogil

    # The roots of x^degree = a, for degree 2 or 3, as row 0. The default goes through `solve`.
    cdef int solve_pure(self, int degree, const word* a, Roots* out, word* scratch) except -1 nogil

    # A shortcut for whole arrays: solve rows start to stop and return True, or return False to leave them to
    # `solve`, as the default does. That route also reports values that are out of range.
    cdef bint solve_arrays(self, const Arrays* arrays, size_t start, size_t stop) except -1 nogil
