from typing import Any

from numpy.typing import NDArray

from cubicmod._core.fields.base import Field

class Batch:
    def __init__(
        self,
        field: Field[Any],
        rows: NDArray[Any] | list[Any],
        counts: NDArray[Any],
        roots: NDArray[Any],
        first_row: int = 0,
    ) -> None: ...
    @property
    def block(self) -> int: ...
    def solve(self, start: int, stop: int) -> None: ...

def coefficients_in(row: object, number: int) -> tuple[Any, ...]: ...
