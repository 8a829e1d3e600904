from cubicmod._core.fields.blocks cimport Arithmetic, Table
from cubicmod._core.runtime cimport Memory, word


cdef extern from "ternary/field.h" nogil:
    enum:
        MOST_STRIDE "CM_TERNARY_MOST_STRIDE"

    ctypedef struct Constants "cm_ternary":
        size_t degree, stride
        const word* product
        const word* cube
        const word* root
        const word* residues
        const word* thirds
        word* mask
        void* owner

    ctypedef struct Kernel "cm_ternary_kernel":
        const char* name
        size_t vector
        void (*load)(const Table*, word* r, const word* plain, size_t n) noexcept nogil
        void (*store)(const Table*, word* plain, const word* a, size_t n) noexcept nogil
        void (*sqr)(const Table*, word* r, const word* a, size_t n) noexcept nogil
        void (*cube)(const Table*, word* r, const word* a, size_t n) noexcept nogil
        void (*root)(const Table*, word* r, const word* a, size_t n) noexcept nogil
        void (*add)(const Table*, word* r, const word* a, const word* b, size_t n) noexcept nogil
        void (*sub)(const Table*, word* r, const word* a, const word* b, size_t n) noexcept nogil
        void (*mul)(const Table*, word* r, const word* a, const word* b, size_t n) noexcept nogil
        void (*map)(const Table*, word* r, const word* a, const word* rows) noexcept nogil

cdef extern from "ternary/digits.h" nogil:
    word digits_value "cm_digits_value"(word digits)
    word value_digits "cm_value_digits"(word value)
    void to_digits "cm_to_digits"(word* digits, size_t limbs, word* n, size_t size)
    size_t from_digits "cm_from_digits"(word* n, const word* digits, size_t limbs)

cdef enum:
    MOST_WORDS = 40  # of a working form, and more than those of a plain form

ctypedef word Value[MOST_WORDS]


# These methods take single elements in working form. A result may be an operand.
cdef class TernaryArithmetic(Arithmetic):
    cdef Constants field
    cdef const Kernel* kernels
    cdef list owned
    cdef size_t cube_cost, map_cost  # in nanoseconds
    cdef void** frobenius_maps  # entry k is NULL, or the rows of the 3^k-th power
    cdef size_t* frobenius_uses
    cdef size_t depth  # the order of the group is 2^depth times an odd number
    cdef word* unity  # NULL, or n, n^2, n^4 and so on (`depth` of them) and then 1/n, for an n of order 2^depth

    cdef const word* keep(self, list words) except NULL
    cdef const word* keep_elements(self, list polynomials) except NULL
    cdef int read_planes(self, word* r, object polynomial) except -1

    # a to the power 3^k, for k < m.
    cdef void frobenius(self, word* r, const word* a, size_t k) noexcept nogil
    cdef const word* frobenius_map(self, size_t k) noexcept nogil
    # a to the power 1 + 3^step + 3^(2 step) + ..., with count >= 1 terms.
    cdef void geometric(self, word* r, const word* a, size_t step, size_t count) noexcept nogil
    cdef void inverse(self, word* r, const word* a) noexcept nogil

    # Finds `unity`, which the two methods after it need.
    cdef int prepare_square_roots(self) except -1
    # For a != 0, an r with r^2 a = 1 if there is one, which it returns True for, and otherwise with r^2 a n = 1.
    cdef bint inverse_square_root(self, word* r, const word* a) noexcept nogil
    # Multiplies r by that non-square n, or divides by it.
    cdef void twist(self, word* r, bint divide) noexcept nogil
    cdef void half_odd_power(self, word* r, const word* a) noexcept nogil
