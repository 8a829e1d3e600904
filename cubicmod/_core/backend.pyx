"""The one place that chooses a back end. A field asks `features()` which kernels it may use."""

import os

from cubicmod._errors import InputError, show


cdef extern from "cpu.h":
    int cm_cpu_features()

cdef int present = cm_cpu_features()

# Each back end, best first: the feature that it needs, and those that it may use.
cdef dict BACKENDS = {
    "avx512": (CM_AVX512, CM_ADX | CM_CLMUL | CM_AVX2 | CM_AVX512 | CM_IFMA | CM_GFNI),
    "avx2": (CM_AVX2, CM_ADX | CM_CLMUL | CM_AVX2),
    "portable": (0, 0),
}
cdef dict FEATURES = {
    "adx": CM_ADX, "clmul": CM_CLMUL, "avx2": CM_AVX2, "avx512": CM_AVX512, "ifma": CM_IFMA, "gfni": CM_GFNI,
}
cdef list runnable = [name for name, (needed, _) in BACKENDS.items() if present & needed == needed]
cdef list forgetters = []
cdef str chosen = None
cdef int allowed = 0


cdef int choose(str name) except -1:
    global chosen, allowed
    if name not in BACKENDS:
        raise InputError(f"CUBICMOD_BACKEND must be portable, avx2 or avx512, not {show(name)}")
    if name not in runnable:
        raise InputError(f"CUBICMOD_BACKEND is {name}, which this CPU cannot run; it runs {', '.join(runnable)}")
    chosen, allowed = name, present & BACKENDS[name][1]
    return 0


cpdef int features() except -1:
    """The CM_ flags of the instruction sets that the back end in use allows."""
    if chosen is None:
        choose(os.environ.get("CUBICMOD_BACKEND", "").strip().lower() or runnable[0])
    return allowed


def feature_names():
    """`features()`, by name."""
    return [name for name, flag in FEATURES.items() if features() & flag]


def backends():
    """The back ends that this CPU can run, the one in use first."""
    features()
    return [chosen] + [name for name in runnable if name != chosen]


def on_select(forget):
    """Register a function that empties a cache of fields, or of anything else that holds kernels."""
    forgetters.append(forget)


def select(name):
    """Switch back end, for tests and benchmarks. Fields that already exist keep the kernels that they have."""
    choose(name)
    for forget in forgetters:
        forget()
