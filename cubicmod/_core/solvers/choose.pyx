"""Which solver serves which field."""

from cubicmod._core.fields.blocks cimport Arithmetic

from cubicmod._core.solvers.cardano import CardanoSolver


cdef Solver make(Field field, Arithmetic arithmetic):
    kind = field._key[0]
    if kind == "binary":
        from cubicmod._core.solvers.binary import make_solver
    elif kind == "ternary":
        from cubicmod._core.solvers.ternary import make_solver
    elif field.characteristic <= 3:
        from cubicmod._core.solvers.exhaustive import make_solver
    else:
        return CardanoSolver(arithmetic)
    return make_solver(field, arithmetic)


cpdef Solver single_solver(Field field):
    if field.single_solver is None:
        field.single_solver = make(field, field._single)
    return <Solver>field.single_solver


cpdef Solver batch_solver(Field field):
    if field.batch_solver is None:
        wide = field._wide()
        field.batch_solver = single_solver(field) if wide is field._single else make(field, wide)
    return <Solver>field.batch_solver
