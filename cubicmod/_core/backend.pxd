cdef extern from "cpu.h":
    enum:
        CM_ADX, CM_CLMUL, CM_AVX2, CM_AVX512, CM_IFMA, CM_GFNI

cpdef int features() except -1
