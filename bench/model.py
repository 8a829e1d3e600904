"""What a suite is made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from typing import Any

Prepare = Callable[[Any], Callable[[], Any]]
Answers = Callable[[Any], Any]


@dataclass(frozen=True)
class Entry:
    """One way to solve a race's inputs. Made by `ours` or `peer`."""

    name: str
    prepare: Prepare
    answers: Answers | None
    ours: bool
    whole: bool = False
    backend: str | None = None
    target: float | None = None
    against: Sequence[str] = ()


def ours(
    name: str,
    prepare: Prepare,
    answers: Answers | None = list,
    *,
    target: float | None = None,
    against: Sequence[str] = (),
    backend: str | None = None,
    whole: bool = False,
) -> Entry:
    """An entry that gets a ratio: the time of the fastest entry named in `against` (default: any peer) over its own.

    `target` is the least ratio wanted. `backend` is selected whenever the entry is prepared or run. `whole` always
    gives it all the inputs, as a batch needs.
    """
    return Entry(name, prepare, answers, True, whole, backend, target, against)


def peer(name: str, prepare: Prepare, answers: Answers | None = list, *, whole: bool = False) -> Entry:
    """An entry to compare with. `answers=None` is for a yardstick that computes something else, and is not checked."""
    return Entry(name, prepare, answers, False, whole)


def calls(function: Callable[..., Any], arguments: Iterable[Sequence[Any]]) -> Callable[[], list[Any]]:
    """What to time for single calls: `function` on each tuple of arguments, with the least overhead."""
    arguments = list(arguments)
    return lambda: list(starmap(function, arguments))


@dataclass(frozen=True)
class Race:
    """Entries timed in turn on the same inputs. Times are reported for one input."""

    inputs: Sequence[Any]  # anything that can be sliced: a list, a range, an array
    entries: Sequence[Entry]
    modulus: int | None = None  # also give each time in units of one `gmpy2.powmod` to this modulus
    step: int = 6  # a prefix of the inputs is a multiple of this: six cubics from `mixed` have every outcome
    wall: bool = False  # time by the clock on the wall, as threads and subprocesses need, not by CPU time


@dataclass(frozen=True)
class Figure:
    """A quantity that the suite measured, and checked, by itself."""

    value: float
    unit: str  # "s" is scaled to ns, µs or ms; anything else is printed as it is
    most: float | None = None  # the target, as an upper or a lower bound
    least: float | None = None


@dataclass(frozen=True)
class Case:
    """One row of a table."""

    label: str
    build: Callable[[], Race | Figure]
    x: float | None = None  # its place in the table's plot


@dataclass(frozen=True)
class Table:
    """Cases that are reported together. Races with the same names of entries share columns."""

    title: str
    cases: Sequence[Case]
    heading: str = "Case"  # of the first column, and of the plot's horizontal axis
    note: str = ""  # a sentence or two, printed under the title
    plot: str | None = None  # a file name, such as "binary.png", for a log-log plot of time against `Case.x`
