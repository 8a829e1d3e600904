"""GF(2), GF(3) and GF(9) as pairs: Cardano's method fails there, and trying each element is as quick as anything."""

from cubicmod._core.fields.base cimport Field
from cubicmod._core.fields.blocks cimport Arithmetic, Table
from cubicmod._core.runtime cimport compare, copy, word
from cubicmod._core.solvers.base cimport Roots, Solver, add_root

cdef enum:
    MOST_ELEMENTS = 9
    MOST_WORDS = 2


cdef class ExhaustiveSolver(Solver):
    cdef size_t order
    cdef word[MOST_ELEMENTS][MOST_WORDS] plain, working

    cdef int solve(self, const word* coefficients, size_t n, Roots* out, word* scratch) except -1 nogil:
        cdef const Table* T = self.table
        cdef word[4][MOST_WORDS] row
        cdef size_t i, j
        cdef int times
        for i in range(n):
            for j in range(4):
                T.load(T, row[j], coefficients + (j * n + i) * T.limbs, 1)
            for j in range(self.order):
                times = self.multiplicity(row, self.working[j])
                if times == 4:
                    out.counts[i] = -1
                elif times:
                    add_root(out, T.limbs, i, self.plain[j], times)
        return 0

    cdef int multiplicity(self, word[4][MOST_WORDS] row, const word* x) noexcept nogil:
        """How often Horner's division by t - x leaves no remainder: 4 for the zero polynomial."""
        cdef const Table* T = self.table
        cdef word[4][MOST_WORDS] rest
        cdef word[MOST_WORDS] term
        cdef int times, j
        copy(rest[0], row[0], 4 * MOST_WORDS)
        for times in range(4):
            for j in range(1, 4 - times):
                T.mul(T, term, rest[j - 1], x, 1)
                T.add(T, rest[j], rest[j], term, 1)
            if compare(rest[3 - times], self.arithmetic.zero, T.words) != 0:
                return times
        return 4


def make_solver(Field field not None, Arithmetic arithmetic not None):
    cdef ExhaustiveSolver solver = ExhaustiveSolver(arithmetic)
    cdef size_t j
    solver.order = field.order
    for j in range(solver.order):
        field.decode(j, solver.plain[j])
        solver.table.load(solver.table, solver.working[j], solver.plain[j], 1)
    return solver
