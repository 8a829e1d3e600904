"""One polynomial modulo every prime of a range, and batches with a prime per row."""

from cubicmod._sweep.calls import root_statistics, sweep
from cubicmod._sweep.reader import open_sweep

__all__ = ["open_sweep", "root_statistics", "sweep"]
