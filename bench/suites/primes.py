"""Cubics over GF(p): by size, modulo named primes, and by number of roots."""

from __future__ import annotations

from functools import partial

from bench import Case, Race, Table, calls, peer, random_prime, seeded
from bench.model import Entry
from bench.suites._prime_entries import (
    NAMED,
    Rows,
    Timed,
    as_integers,
    batch,
    batch_size,
    fast_peers,
    monic_cubics,
    single,
)

BACKENDS = {"avx512": "AVX-512 batch", "avx2": "AVX2 batch", "portable": "Portable batch"}
# For each size in bits: the least ratio for a call, and for a batch on each of BACKENDS.
TARGETS = {
    16: (None, None, None, None),
    31: (12, 120, 70, 20),
    50: (12, 200, 70, 25),
    64: (12, 60, 25, 25),
    128: (30, 150, None, None),
    256: (30, 120, None, None),
    521: (15, 50, None, None),
    1024: (10, 25, None, None),
    2048: (8, 8, None, None),
    4096: (None, None, None, None),
}
OUTCOMES = {0: "no root", 1: "one root", 3: "three roots"}


def prime(bits: int, residue: int) -> int:
    """The search for a random prime of 4,096 bits takes longer than its race, so its outcome is written down."""
    if bits == 4096:
        return (seeded(bits).getrandbits(bits - 1) | 1 << bits - 1) + {1: 5668, 2: 8180}[residue]
    return random_prime(bits, residue)


def slow_peers(p: int, with_galois: bool) -> list[Entry]:
    """SymPy and galois, where they finish. galois tries every residue, after ten seconds of compiling a field."""

    def sympy_calls(rows: Rows) -> Timed:
        from sympy.polys.galoistools import csolve_prime  # what polynomial_congruence calls, less its symbolic work

        return calls(csolve_prime, [(list(row), p) for row in rows])

    def galois_calls(rows: Rows) -> Timed:
        import galois

        return calls(galois.Poly.roots, [(galois.Poly(row, field=galois.GF(p)),) for row in rows])

    sympy = [peer("SymPy", sympy_calls, as_integers)] if p.bit_length() <= 256 else []
    return sympy + ([peer("galois", galois_calls, as_integers)] if with_galois else [])


def by_size(bits: int, residue: int) -> Race:
    p = prime(bits, residue)
    call_target, *batch_targets = TARGETS[bits]
    batches = [
        batch(p, name, backend=backend, target=target)
        for (backend, name), target in zip(BACKENDS.items(), batch_targets, strict=True)
    ]
    entries = [single(p, call_target), *batches, *fast_peers(p), *slow_peers(p, (bits, residue) == (16, 1))]
    return Race(monic_cubics(p, batch_size(p)), entries, modulus=p)


def named(p: int) -> Race:
    return Race(monic_cubics(p, batch_size(p)), [single(p), batch(p), *fast_peers(p)], modulus=p)


def by_outcome(bits: int, residue: int, roots: int) -> Race:
    p = random_prime(bits, residue)
    return Race(monic_cubics(p, batch_size(p) // 2, {roots: 1}), [single(p), batch(p), *fast_peers(p)], modulus=p)


def tables(quick: bool) -> list[Table]:
    sizes = [
        Case(f"{bits}, p ≡ {residue}", partial(by_size, bits, residue), x=bits)
        for bits in ((31, 50, 64, 128, 256, 521) if quick else TARGETS)
        for residue in (1, 2)
    ]
    names = [Case(name, partial(named, p)) for name, p in NAMED.items() if not quick or name == "P-256"]
    outcomes = [
        Case(f"{bits}, p ≡ {residue}, {outcome}", partial(by_outcome, bits, residue, roots))
        for bits in ((50,) if quick else (50, 256))
        for residue in (1, 2)
        for roots, outcome in OUTCOMES.items()
    ]
    return [
        Table(
            "Random monic cubics",
            sizes,
            "Bits of p",
            "Each size has one random prime in each class modulo 3. The plot shows their geometric mean.",
            plot="performance.png",
        ),
        Table("Named primes", names, "Prime"),
        Table("By number of roots", outcomes, "Bits of p"),
    ]
