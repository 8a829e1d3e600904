from cubicmod._core.fields.blocks cimport Arithmetic, Exponent
from cubicmod._core.runtime cimport word


# The subgroup of order prime^depth in a cyclic group of order prime^depth * cofactor.
cdef class Sylow:
    cdef Arithmetic arithmetic
    cdef size_t prime, depth, uses
    cdef object cofactor
    cdef Exponent prime_exponent
    cdef void* generator  # published lazily, as are the tables
    cdef void* tables
    cdef list owned

    # A group whose elements are all the same primitive root of unity of order `prime`. Needs depth >= 1.
    cdef const word* unity(self) except NULL nogil
    # Multiplies r[i] by a c with c^prime b[i] = 1, when b[i] is a prime-th power in the subgroup. Destroys b.
    cdef int correct(self, word* r, word* b, size_t n) except -1 nogil
