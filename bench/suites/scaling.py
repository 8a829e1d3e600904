"""How time and memory grow when a job is ten times its usual size. Each run has a process of its own."""

from __future__ import annotations

import subprocess
import sys
from functools import cache, partial

from bench import Case, Figure, Table

PROGRAM = """
import random, re, time
import gmpy2, numpy, cubicmod as cm
n, P, draw = {size}, 2**50 - 27, random.Random(0).randrange
cm.roots("x^5 - 1", 77), cm.root_statistics("x^2 - 2", 0, 99), cm.solve_many([], 7)  # load the modules
{prepare}
start = time.process_time()
{job}
seconds = time.process_time() - start
# getrusage would not do: its peak starts from that of the parent process.
print(seconds, int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024)
"""
MANY_PRIMES = """
p = 10**9
for _ in range(n):
    p = int(gmpy2.next_prime(p))
    for d in range(10):
        cm.solve_cubic(1, 2, 3, d, p)
"""
PRIME = "p = gmpy2.next_prime(2**n); cm.GF(p)"
POLYNOMIAL = "f = [draw(1, P) for _ in range(n + 1)]"
CUBICS = "for _ in range({count}): cm.solve_cubic(1, draw(q), draw(q), draw(q), modulus)"

# The job and what n is; the usual n; the factor that the method needs for ten times that; preparation; the job.
JOBS = [
    ("Ten calls with each of n primes", 10**5, 10, "", MANY_PRIMES),
    ("`solve_many` on n rows", 10**6, 10, "rows = numpy.arange(4 * n).reshape(n, 4)", "cm.solve_many(rows, P)"),
    ("Counting over a range of n", 10**8, 10, "", "cm.root_statistics('x^3 - x - 1', 10**9, 10**9 + n)"),
    ("Cubics modulo a prime of n bits", 256, 1000, f"{PRIME}; q = modulus = int(p)", CUBICS.format(count=60)),
    ("Cubics over GF(2ⁿ)", 200, 1000, "modulus = cm.GF(2, n); q = 2**n", CUBICS.format(count=600)),
    ("Cubics over GF(3ⁿ)", 101, 1000, "modulus = cm.GF(3, n); q = 3**n", CUBICS.format(count=600)),
    ("`roots` of degree n", 500, 100, POLYNOMIAL, "cm.roots(f, P)"),
    ("`factor` of degree n", 100, 1000, POLYNOMIAL, "cm.factor(f, P)"),
    ("Lifting to 5ⁿ", 10**4, 100, "", "cm.roots('x^3 + x^2 + x + 1', 5**n)"),
    ("Text of n terms", 1000, 10, "f = '+'.join(f'{k}x^{k}' for k in range(n))", "cm.count_roots(f, 2)"),
]


@cache
def measured(size: int, prepare: str, job: str) -> list[float]:
    """CPU seconds, and the process's peak memory in MiB."""
    program = PROGRAM.format(size=size, prepare=prepare, job=job)
    return list(map(float, subprocess.check_output([sys.executable, "-c", program]).split()))


def growth(quantity: int, size: int, prepare: str, job: str) -> Figure:
    return Figure(measured(10 * size, prepare, job)[quantity] / measured(size, prepare, job)[quantity], "×")


def tables(quick: bool) -> list[Table]:
    if sys.platform != "linux":
        return []
    jobs = JOBS[-4:] if quick else JOBS
    times = [Case(f"{name}, from {n:,} ({need:,}×)", partial(growth, 0, n, *code)) for name, n, need, *code in jobs]
    memories = [Case(f"{name}, from {n:,}", partial(growth, 1, n, *code)) for name, n, _, *code in jobs]
    return [
        Table("Time at ten times n", times, note="One run each. The schoolbook method's factor is in brackets."),
        Table("Peak memory at ten times n", memories, note="Of the whole process, input and answer included."),
    ]
