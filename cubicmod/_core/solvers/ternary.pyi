from cubicmod._core.fields.blocks import Arithmetic
from cubicmod._core.fields.ternary import TernaryField
from cubicmod._core.solvers.base import Solver

def make_solver(field: TernaryField, arithmetic: Arithmetic) -> Solver: ...
