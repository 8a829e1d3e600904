from libc.stdint cimport uint32_t, uint64_t


cdef extern from "common.h" nogil:
    ctypedef uint64_t word "cm_word"
    ctypedef uint32_t index "cm_index"
    int compare "cm_compare"(const word* a, const word* b, size_t limbs)
    void copy "cm_copy"(word* r, const word* a, size_t words)
    void* acquire "cm_acquire"(void** slot)
    void release "cm_release"(void** slot, void* value)
    size_t count_up "cm_count_up"(size_t* slot, size_t amount)

cdef extern from "<alloca.h>" nogil:
    void* alloca(size_t size)

cdef extern from "<fenv.h>" nogil:  # the kernels on doubles need FE_TONEAREST, whatever another library has set
    enum:
        FE_TONEAREST
    int fegetround()
    int fesetround(int mode)

# Report about this much work done. Every few hundredths of a second it raises for Ctrl-C or a cancelled job.
cdef int spend(size_t nanoseconds) except -1 nogil


cdef inline int pace(size_t* owed, size_t nanoseconds) except -1 nogil:
    """`spend`, without the call in each turn of a cheap loop. `owed` holds what is not yet reported."""
    owed[0] += nanoseconds
    if owed[0] >= 100_000:
        spend(owed[0])
        owed[0] = 0
    return 0


# Uninitialised words on a cache line, or MemoryError. They go back through deallocate, which takes NULL too.
cdef word* allocate(size_t words) except NULL nogil
cdef void deallocate(word* memory) noexcept nogil


cdef class Memory:
    cdef word* words

# Zeroed words that live as long as the object.
cdef Memory zeroed(size_t words)
