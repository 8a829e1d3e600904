from cubicmod._core.fields.base cimport Field
from cubicmod._core.solvers.base cimport Solver


# The solver for one row at a time, over field._single.
cpdef Solver single_solver(Field field)
# The solver for batches, over field._wide().
cpdef Solver batch_solver(Field field)
