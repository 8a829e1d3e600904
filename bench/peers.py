"""What the suites share about the peers."""

from __future__ import annotations

from functools import cache
from typing import Any


@cache
def pari() -> Any:
    """PARI, with a stack large enough that it never stops to grow it. Call it inside `prepare`."""
    import cypari2

    return cypari2.Pari(size=1 << 28, sizemax=1 << 30)
