"""What code that holds no GIL needs from the interpreter: memory that fails with an exception, and Ctrl-C."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from _thread import _local


cdef extern from *:
    "static _Thread_local size_t cm_spent;"
    size_t spent "cm_spent"

cdef enum:
    POLL_NANOSECONDS = 20_000_000
    LINE_BYTES = 64

cdef object this_thread = _local()


class Cancelled(BaseException):
    """Unwinds a worker thread whose job was abandoned."""


def stop_when(is_cancelled):
    """Make the calling thread's computations raise Cancelled once `is_cancelled()` is true."""
    this_thread.is_cancelled = is_cancelled


cdef int poll() except -1 with gil:
    PyErr_CheckSignals()
    is_cancelled = getattr(this_thread, "is_cancelled", None)
    if is_cancelled is not None and is_cancelled():
        raise Cancelled
    return 0


cdef int spend(size_t nanoseconds) except -1 nogil:
    global spent
    spent += nanoseconds
    if spent < POLL_NANOSECONDS:
        return 0
    spent = 0
    return poll()


cdef int out_of_memory(size_t words) except -1 with gil:
    raise MemoryError(f"cannot allocate {words} words")


cdef word* allocate(size_t words) except NULL nogil:
    cdef char* start = <char*>malloc(words * sizeof(word) + LINE_BYTES) if words < (<size_t>1) << 56 else NULL
    if start == NULL:
        out_of_memory(words)
    cdef char** aligned = <char**>(start + LINE_BYTES - <size_t>start % LINE_BYTES)
    aligned[-1] = start
    return <word*>aligned


cdef void deallocate(word* memory) noexcept nogil:
    if memory != NULL:
        free((<char**>memory)[-1])


cdef class Memory:
    def __dealloc__(self):
        deallocate(self.words)


cdef Memory zeroed(size_t words):
    cdef Memory memory = Memory.__new__(Memory)
    memory.words = allocate(words)
    memset(memory.words, 0, words * sizeof(word))
    return memory
