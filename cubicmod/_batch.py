"""Many polynomials at once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, SupportsIndex

import gmpy2
import numpy as np
from numpy.typing import NDArray

from cubicmod._core.batch import Batch
from cubicmod._core.fields.base import Field
from cubicmod._core.moduli import prime_field
from cubicmod._errors import InputError, show
from cubicmod._table import RootTable
from cubicmod._threads import run_chunks, thread_count

_BLOCKS_PER_CHUNK = 64
_CHUNKS_PER_THREAD = 16
_FEWEST_WORD_ROWS_PER_CHUNK = 4096  # less work than this is not worth starting a thread
_STREAMED_BITS = 2**21  # an iterator is taken in pieces with this many bits in a column


def solve_many(
    coefficients: NDArray[Any] | Iterable[Iterable[Any]],
    modulus: SupportsIndex | Field[Any] | Iterable[SupportsIndex],
    *,
    threads: SupportsIndex | None = None,
) -> RootTable:
    """The roots of many cubics, or quadratics, on the vector kernels.

    `coefficients` is an (n, 4) or (n, 3) array, or any iterable of such rows. `modulus` is one prime, one field, or
    n primes. `threads=None` uses the CPUs that the process may use.

    >>> from cubicmod import solve_many
    >>> table = solve_many([(1, 0, 0, -1), (1, 0, 0, -2), (0, 0, 1, -5)], 7)
    >>> list(table), table.counts.tolist()
    ([[1, 2, 4], [], [5]], [3, 0, 1])
    """
    count = thread_count(threads)
    if isinstance(modulus, Field):
        field = modulus
    elif isinstance(modulus, Iterable) and not isinstance(modulus, (str, bytes)) and getattr(modulus, "ndim", True):
        from cubicmod._sweep.per_row import solve_per_row

        return solve_per_row(coefficients, modulus, count)
    else:
        field = prime_field(modulus, "modulus")
        modulus = modulus if isinstance(modulus, gmpy2.mpz) else field.order

    if field._key[0] in ("binary", "ternary") and isinstance(coefficients, np.ndarray):
        from cubicmod._galois_arrays import check_array

        check_array(field, coefficients)
    if not isinstance(coefficients, Iterator):
        return RootTable(*_solve_rows(field, rows_of(coefficients), count), modulus)

    counts, roots = _solve_rows(field, [], count)
    while piece := list(islice(coefficients, max(_STREAMED_BITS // max(field.order.bit_length(), 256), 256))):
        done = len(counts)
        counts.resize(done + len(piece), refcheck=False)
        roots.resize((done + len(piece), 3), refcheck=False)
        counts[done:], roots[done:] = _solve_rows(field, piece, count, done)
    return RootTable(counts, roots, modulus)


def _solve_rows(
    field: Field[Any], rows: NDArray[Any] | list[Any], threads: int, first_row: int = 0
) -> tuple[NDArray[np.int8], NDArray[Any]]:
    counts = np.empty(len(rows), np.int8)
    roots = (np.zeros if field._dtype == "object" else np.empty)((len(rows), 3), field._dtype)
    batch = Batch(field, rows, counts, roots, first_row)
    blocks = min(len(rows) // (batch.block * threads * _CHUNKS_PER_THREAD), _BLOCKS_PER_CHUNK)
    fewest = 1 if field._dtype == "object" else _FEWEST_WORD_ROWS_PER_CHUNK
    run_chunks(batch.solve, len(rows), max(blocks * batch.block, batch.block, fewest), threads)
    return counts, roots


def rows_of(coefficients: object) -> NDArray[Any] | list[Any]:
    """The argument as a plain array of the right shape, without copying it, or else as a list of rows."""
    if hasattr(coefficients, "mask") and np.ma.is_masked(coefficients):
        raise InputError("coefficients must have no masked values: fill them, or drop their rows")
    if hasattr(coefficients, "__array__"):
        array = np.asarray(coefficients)
        if array.dtype.names or (array.ndim == 1 and (array.dtype.kind == "O" or not array.size)):
            return list(array.tolist())
        if array.dtype.kind not in "iubO" and array.size:
            reason = ": a float may already have lost digits" if array.dtype.kind == "f" else ""
            raise TypeError(f"coefficients must hold integers, not {array.dtype}{reason}")
        if array.shape[1:2] not in ((3,), (4,)) or array.shape[2:] not in ((), (2,)):
            raise InputError(f"coefficients must have shape (n, 4), or (n, 3) for quadratics, not {array.shape}")
        return array
    if isinstance(coefficients, (str, bytes)) or not isinstance(coefficients, Iterable):
        raise TypeError(f"coefficients must be an array or an iterable of rows, not {show(coefficients)}")
    return coefficients if isinstance(coefficients, list) else list(coefficients)
