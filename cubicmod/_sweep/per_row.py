"""`solve_many` with a prime for each row."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from itertools import chain
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from cubicmod._batch import rows_of, solve_many
from cubicmod._core.batch import coefficients_in
from cubicmod._core.integers import as_int
from cubicmod._core.moduli import prime_field
from cubicmod._core.sieve import first_composite
from cubicmod._core.solvers.mixed import solve_rows
from cubicmod._errors import InputError, LimitError, NotPrimeError, show
from cubicmod._table import RootTable
from cubicmod._threads import run_chunks

_ROWS_PER_CHUNK = 1 << 15


def solve_per_row(coefficients: object, moduli: Iterable[SupportsIndex], threads: int) -> RootTable:
    """The roots of each row modulo its own prime. Primes below 2^64 share vectors, and larger ones go by prime."""
    rows, primes = rows_of(coefficients), _moduli_of(moduli)
    if len(primes) != len(rows):
        raise InputError(f"modulus must be one prime, or one for each of the {len(rows):,} rows, not {len(primes):,}")
    if primes.dtype == object:
        return _solve_any(_integer_rows(rows), primes, threads)
    return _solve_words(_word_rows(rows, primes), primes, threads)


def _moduli_of(moduli: Iterable[SupportsIndex]) -> NDArray[Any]:
    """A new array: of uint64 if that can hold them all, and else of ints."""
    if np.ma.is_masked(moduli):
        raise InputError("modulus must have no masked values: fill them, or drop their rows")
    if isinstance(moduli, (Set, Mapping)):
        raise TypeError(f"modulus must be a prime, a field, or a sequence with a prime per row, not {show(moduli)}")
    if hasattr(moduli, "__array__"):
        given = np.asarray(moduli)
        if given.ndim != 1:
            raise InputError(f"modulus must have shape (n,) when it has a prime per row, not {given.shape}")
        if given.dtype.kind in "iu" and not (given < 0).any():
            return given.astype(np.uint64)
        moduli = given.tolist()
    values: list[Any] = list(moduli)
    with suppress(OverflowError, TypeError):
        return np.array(array("Q", values), np.uint64)
    return np.array([as_int(value, f"modulus[{i}]") for i, value in enumerate(values)], object)


def _integer_rows(rows: NDArray[Any] | list[Any]) -> list[tuple[int, ...]]:
    """Four ints for each row, or an error that names the place."""
    result = []
    for i, row in enumerate(rows if isinstance(rows, list) else rows.tolist()):
        values = coefficients_in(row, i)
        if set(map(type, values)) != {int}:
            values = tuple(as_int(value, f"coefficients[{i}][{j}]") for j, value in enumerate(values))
        result.append(values if len(values) == 4 else (0, *values))
    return result


def _word_rows(rows: NDArray[Any] | Sequence[Any], primes: NDArray[np.uint64]) -> NDArray[Any]:
    """The rows as an array of machine integers, reduced only if they do not fit as they are."""
    if isinstance(rows, np.ndarray) and rows.dtype.kind in "iu" and rows.ndim == 2:
        return rows
    listed = rows.tolist() if isinstance(rows, np.ndarray) else list(rows)
    if set(map(type, listed)) <= {tuple, list} and set(map(len, listed)) in ({3}, {4}):
        for code in "qQ":
            with suppress(OverflowError, TypeError):
                return np.asarray(array(code, chain.from_iterable(listed))).reshape(len(listed), -1)
    pairs = zip(_integer_rows(listed), np.maximum(primes, 1).tolist(), strict=True)  # 0 is refused later
    return np.array([value % p for row, p in pairs for value in row], np.uint64).reshape(-1, 4)


def _solve_words(rows: NDArray[Any], primes: NDArray[np.uint64], threads: int) -> RootTable:
    counts, roots = np.empty(len(rows), np.int8), np.empty((len(rows), 3), np.uint64)

    def work(start: int, stop: int) -> None:
        if (row := first_composite(primes, start, stop)) is not None:
            raise _not_prime(row, int(primes[row]))
        solve_rows(rows, primes, counts, roots, start, stop)

    run_chunks(work, len(rows), _ROWS_PER_CHUNK, threads)
    return RootTable(counts, roots, moduli=primes)


def _solve_any(rows: list[tuple[int, ...]], primes: NDArray[np.object_], threads: int) -> RootTable:
    counts, roots = np.empty(len(rows), np.int8), np.zeros((len(rows), 3), object)
    is_word = (primes >= 0) & (primes < 2**64)
    large: defaultdict[int, list[int]] = defaultdict(list)
    for row in np.flatnonzero(~is_word).tolist():
        large[primes[row]].append(row)
    groups = list(large.items())

    def fill(places: list[int], table: RootTable) -> None:
        counts[places], roots[places] = table.counts, table.roots.astype(object)

    def work(start: int, stop: int) -> None:
        for p, places in groups[start:stop]:
            try:
                prime_field(p, f"modulus[{places[0]}]")
            except NotPrimeError:
                raise _not_prime(places[0], p) from None
            except LimitError as error:
                raise LimitError(f"modulus[{places[0]}]: {error}") from None
            fill(places, solve_many([rows[row] for row in places], p, threads=max(threads // len(groups), 1)))

    places = np.flatnonzero(is_word).tolist()
    words = primes[places].astype(np.uint64)
    if (bad := first_composite(words, 0, len(words))) is not None:
        raise _not_prime(places[bad], primes[places[bad]])
    run_chunks(work, len(groups), 1, threads)
    fill(places, _solve_words(_word_rows([rows[row] for row in places], words), words, threads))
    return RootTable(counts, roots, moduli=primes)


def _not_prime(row: int, modulus: int) -> NotPrimeError:
    return NotPrimeError(f"modulus[{row}], the modulus of row {row}, must be a prime, not {show(modulus)}")
