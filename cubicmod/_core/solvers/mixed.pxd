from cubicmod._core.runtime cimport word


cdef extern from "mixed_rows.h" nogil:
    enum:
        PADDING "CM_MIXED_PADDING"

    ctypedef struct Rows "cm_mixed_rows":
        word* p
        word* coefficient[4]
        word* attempt
        word* root[3]
        word* outcome
        int is_signed[4]
        int counting
        const word* limbs
        size_t size
        int negative

    ctypedef void (*Step "cm_mixed_step")(const Rows* rows, size_t n) noexcept nogil

    ctypedef struct Kernels "cm_mixed_kernels":
        size_t cost
        Step cubic, split, quadratic, retry, strong_test, lucas_test, reduce


# The best kernels for n moduli, among those that the CM_ flags in `allowed` permit.
cdef const Kernels* kernels_for(const word* p, size_t n, int allowed) noexcept nogil

# Repeats the last of n values up to the next multiple of PADDING.
cdef void pad(word* column, size_t n) noexcept nogil

# Runs one of the kernels' steps on n padded rows.
cdef int run(const Kernels* kernels, Step step, const Rows* rows, size_t n) except -1 nogil
