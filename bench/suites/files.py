"""`cubicmod batch` from end to end: the time and the peak memory of the whole process, on files that it checks."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import cache, partial
from itertools import cycle, islice
from pathlib import Path

from bench import Case, Figure, Table, random_prime, seeded

MILLION = 1_000_000
DISTINCT = 20_000  # rows; a longer file repeats them, and nothing in the command remembers a row
CHECKED = 200

# A child starts with the peak memory of the process that forked it, so a small one does the forking.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", "cubicmod", *sys.argv[1:]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@cache
def cubics(bits: int, primes: int) -> list[tuple[int, ...]]:
    """Rows a, b, c, d, p with random coefficients, which take turns among that many primes."""
    from gmpy2 import next_prime

    random = seeded(bits)
    moduli = [random_prime(bits)]
    moduli += [int(next_prime(random.randrange(2 ** (bits - 1), 2**bits - 2000))) for _ in range(primes - 1)]
    return [(*(random.randrange(1, p) for _ in range(4)), p) for p in islice(cycle(moduli), DISTINCT)]


def lines(rows: list[tuple[int, ...]], count: int) -> Iterator[str]:
    yield "id,a,b,c,d,modulus\n"
    yield from islice(cycle([f"row {i},{','.join(map(str, row))}\n" for i, row in enumerate(rows)]), count)


def check(output: Path, rows: list[tuple[int, ...]], count: int) -> None:
    """Every row must be there, and the first ones must agree with python-flint."""
    from flint import fmpz_mod_poly_ctx

    with output.open() as written:
        first = list(islice(written, 1, CHECKED + 1))
        total = len(first) + sum(1 for _ in written)
    for line, (*coefficients, p) in zip(first, rows, strict=False):
        expected = sorted(int(root) for root, _ in fmpz_mod_poly_ctx(p)(coefficients[::-1]).roots())
        if [int(root) for root in line.split(",")[-1].split()] != expected:
            raise AssertionError(f"the roots should be {expected} in {line}")
    if total != count:
        raise AssertionError(f"{total} rows were written, not {count}")


@cache
def measure(bits: int, primes: int, count: int) -> tuple[float, float]:
    """Seconds on the wall and MiB, with one thread. The input has just been written, so it is in the page cache."""
    rows = cubics(bits, primes)
    with tempfile.TemporaryDirectory() as directory:
        source, output = Path(directory, "cubics.csv"), Path(directory, "roots.csv")
        with source.open("w") as file:
            file.writelines(lines(rows, count))
            file.flush()
            os.fsync(file.fileno())
        command = [sys.executable, "-c", LAUNCHER, "batch", str(source), "-o", str(output), "--threads", "1"]
        start = time.perf_counter()
        peak = int(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
        seconds = time.perf_counter() - start
        check(output, rows, count)
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def duration(bits: int, primes: int, count: int, most: float | None) -> Figure:
    return Figure(measure(bits, primes, count)[0], "s", most=most)


def memory(count: int) -> Figure:
    return Figure(measure(31, 1, count)[1], "MiB")


def tables(quick: bool) -> list[Table]:
    cases = [Case("10⁶ rows, one 31-bit prime", partial(duration, 31, 1, MILLION, 3))]
    cases += [Case("10⁶ rows, one 31-bit prime: peak memory", partial(memory, MILLION))]
    if not quick:
        cases += [
            Case("10⁷ rows, one 31-bit prime", partial(duration, 31, 1, 10 * MILLION, 30)),
            Case("10⁷ rows, one 31-bit prime: peak memory", partial(memory, 10 * MILLION)),
            Case("10⁶ rows, one 64-bit prime", partial(duration, 64, 1, MILLION, 3)),
            Case("10⁶ rows, a 31-bit prime each", partial(duration, 31, DISTINCT, MILLION, 3)),
            Case("10⁶ rows, a 64-bit prime each", partial(duration, 64, DISTINCT, MILLION, 3)),
            Case("10⁴ rows, one 256-bit prime", partial(duration, 256, 1, 10_000, None)),
        ]
    note = (
        "`cubicmod batch cubics.csv -o roots.csv --threads 1`, with a text column carried through, start-up included."
    )
    return [Table("CSV files", cases, note=note)]
