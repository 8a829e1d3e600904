"""Every solver against python-flint, or against brute force where python-flint has no counterpart."""

from __future__ import annotations

import math
import operator
from collections import Counter
from random import Random
from typing import Any

import flint
import gmpy2
import numpy as np

import cubicmod as cm
from tools.fuzz import fields
from tools.fuzz.fields import Twins
from tools.fuzz.values import agree, prime, residue


def codes(roots: Any) -> list[int]:
    return [int(root) for root in roots]


def prime_roots(row: Any, p: int) -> list[int]:
    return sorted(codes(flint.fmpz_mod_poly_ctx(p)(codes(row)[::-1]).roots(False)))


def solve_in(twins: Twins, random: Random) -> None:
    """Every call that takes a field."""
    modulus, small = twins.modulus, twins.order < 2**70
    degree = random.choice((3, 3, 3, 2))
    rows = [twins.polynomial(random, degree) for _ in range(random.randint(1, 40 if small else 5))]
    expected = []
    for row in rows:
        roots = twins.roots(row)
        expected.append([root for root, _ in roots])
        solve, arguments = cm.solve_cubic if degree == 3 else cm.solve_quadratic, [*map(twins.ours, row), modulus]
        agree(codes(solve(*arguments)), expected[-1], row, twins)
        agree([(int(root), times) for root, times in solve(*arguments, multiplicities=True)], roots, row, twins)

    # Repeating the rows fills vectors and blocks, with each case in every lane, at no cost in python-flint's time.
    order = random.choices(range(len(rows)), k=random.choice((1, 7, 8, 9, 33, 70, 1100 if small else 17)))
    converted = [list(map(twins.ours, row)) for row in rows]
    batch: Any = [converted[index] for index in order]
    if twins.order < 2**64 and (twins.degree == 1 or twins.p <= 3) and random.random() < 0.7:
        dtype = random.choice((np.min_scalar_type(twins.order - 1), np.dtype("u8"), np.dtype(">u8")))
        batch = np.array([rows[index] for index in order], dtype=dtype, order=random.choice("CF"))
    table = cm.solve_many(batch, modulus, threads=random.choice((1, 2)))
    agree(len(table), len(order), twins)
    for place, index in enumerate(order):
        agree(codes(table[place]), expected[index], f"row {place} of {len(order)}", rows[index], twins)

    n = random.choice((2, 3, 2, 3, 1, 4, 5, 6, 9, 12))
    a = twins.theirs(residue(random, twins.order)) ** random.choice((1, n))
    roots = [root for root, _ in twins.roots([1, *[0] * (n - 1), twins.code(-a)])]
    a = twins.ours(twins.code(a))
    agree(codes(cm.nth_roots(a, n, modulus)), roots, a, n, twins)
    if n in (2, 3):
        agree(codes((cm.square_roots if n == 2 else cm.cube_roots)(a, modulus)), roots, a, n, twins)

    row = twins.polynomial(random, random.randint(1, 24 if small else 6))
    polynomial, roots = list(map(twins.ours, row)), twins.roots(row)
    agree([(int(root), times) for root, times in cm.roots(polynomial, modulus, multiplicities=True)], roots, row, twins)
    agree(cm.count_roots(polynomial, modulus), len(roots), row, twins)

    element = twins.ours if twins.degree > 1 else cm.GF(twins.p)
    x, y = residue(random, twins.order), residue(random, twins.order) or 1
    for operation in (operator.add, operator.sub, operator.mul, operator.truediv):
        result = twins.code(operation(twins.theirs(x), twins.theirs(y)))
        agree(int(operation(element(x), element(y))), result, operation, x, y, twins)
    agree(int(element(y) ** x), twins.code(twins.theirs(y) ** x), "power", y, x, twins)


def prime_fields(random: Random) -> None:
    solve_in(fields.prime_field(random), random)


def quadratic_fields(random: Random) -> None:
    solve_in(fields.quadratic_field(random), random)


def binary_fields(random: Random) -> None:
    solve_in(fields.binary_field(random), random)


def ternary_fields(random: Random) -> None:
    solve_in(fields.ternary_field(random), random)


def factoring(random: Random) -> None:
    p = prime(random, 260)
    ring = flint.fmpz_mod_poly_ctx(p)
    product = ring(random.randrange(1, p))
    for _ in range(random.randint(1, 4)):
        factor = ring([*(residue(random, p) for _ in range(random.randint(1, 7))), 1])
        product *= factor ** random.choice((1, 1, 2, min(p, 7)))
    row = codes(product.coeffs())[::-1]
    unit, factors = product.factor()
    found = cm.factor(row, p)
    expected = sorted((tuple(codes(factor.coeffs())[::-1]), times) for factor, times in factors)
    agree((found.unit, sorted(found.factors)), (int(unit), expected), row, p)


def by_radicals(random: Random) -> None:
    while (p := prime(random, 130)) <= 3:
        pass
    row = Twins(p, p).polynomial(random, 3)
    if row[0]:
        working = cm.cardano(*row, p)
        agree(working.roots, prime_roots(row, p), row, p)
        assert str(working)


def composite_moduli(random: Random) -> None:
    """Small enough to try every residue, and rich in singular roots."""
    modulus = 1
    for _ in range(random.randint(0, 12)):
        step = random.choice((2, 2, 2, 3, 3, 5, 7, 13, 101))
        modulus *= step if modulus * step < 50_000 else 1
    product = flint.fmpz_poly([random.randint(-9, 9) for _ in range(random.randint(1, 3))])
    for _ in range(random.randint(0, 3)):
        product *= flint.fmpz_poly([random.randint(-30, 30), random.choice((1, 1, 2, 3))]) ** random.randint(1, 3)
    row = codes((product + math.gcd(modulus, random.choice((0, 0, 6**3, 30**5)))).coeffs())[::-1] or [0]
    x = np.arange(modulus)
    value = np.zeros_like(x)
    for coefficient in row:
        value = (value * x + coefficient % modulus) % modulus
    roots = x[value == 0].tolist()
    agree(cm.roots(row, modulus), roots, row, modulus)
    agree(cm.count_roots(row, modulus), len(roots), row, modulus)
    agree(sorted(root for r, d in cm.root_classes(row, modulus) for root in range(r, modulus, d)), roots, row, modulus)
    a = pow(random.randrange(modulus), random.choice((1, 3)), modulus)
    agree(cm.cube_roots(a, modulus), x[x**3 % modulus == a].tolist(), a, modulus)


def lifting(random: Random) -> None:
    """Modulo a product of large prime powers, a simple root modulo each prime lifts to exactly one root."""
    factors = {prime(random, 130): random.randint(1, 30) for _ in range(random.randint(1, 3))}
    modulus = math.prod(p**k for p, k in factors.items())
    row = [1, *(random.randrange(modulus) for _ in range(random.randint(1, 5)))]
    below = [Twins(p, p).roots([c % p for c in row]) for p in factors]
    if all(times == 1 for roots in below for _, times in roots):
        roots = cm.roots(row, modulus, factors=factors)
        agree(len(set(roots)), math.prod(map(len, below)), row, factors)
        agree(
            [root for root in roots if root < modulus and flint.fmpz_poly(row[::-1])(root) % modulus == 0], roots, row
        )


def prime_per_row(random: Random) -> None:
    most_bits = random.choice((16, 31, 50, 63, 64, 130))
    primes = [prime(random, most_bits) for _ in range(random.randint(1, 70))]
    rows = [Twins(p, p).polynomial(random, 3) for p in primes]
    for roots, row, p in zip(cm.solve_many(rows, primes), rows, primes, strict=True):
        agree(roots, prime_roots(row, p), row, p)


def sweeps(random: Random) -> None:
    edge = random.choice((0, 0, 2 ** random.choice((24, 26, 31, 32, 50, 52, 62, 63, 64)), prime(random, 63)))
    start = max(0, edge - random.randrange(2000))
    stop = min(start + random.randrange(3000), 2**64)
    bits = random.choice((2, 4, 30, 70, 200))
    product = flint.fmpz_poly(1)
    for degree in random.choice(((3,), (3,), (3,), (1, 2), (1, 1, 1), (2,), (1,))):
        product *= flint.fmpz_poly(
            [*(random.randint(-(2**bits), 2**bits) for _ in range(degree)), random.randint(1, 6)]
        )
    row = codes((product // product.content()).coeffs())[::-1]
    expected = [(p, prime_roots(row, p)) for p in range(start, stop) if gmpy2.is_prime(p)]
    found = [pair for table in cm.sweep(row, start, stop) for pair in zip(codes(table.moduli), table, strict=True)]
    agree(len(found), len(expected), row, start, stop)
    for ours, theirs in zip(found, expected, strict=True):
        agree(ours, theirs, row, start, stop)
    agree(
        +Counter(cm.root_statistics(row, start, stop)), Counter(len(roots) for _, roots in expected), row, start, stop
    )


def real_line(random: Random) -> None:
    """Three roots that nearly coincide, or nearly miss the axis, are the hard case."""
    from cubicmod import real

    centre, scale = random.getrandbits(random.choice((3, 60))), 1 + random.getrandbits(random.choice((1, 40, 200)))
    product = flint.fmpz_poly(1)
    for _ in range(3):
        offset = random.choice((0, 1, -1, -centre, random.getrandbits(random.choice((4, 90)))))
        product *= flint.fmpz_poly([centre + offset, scale])
    product += random.choice((0, 1, -1, random.getrandbits(100)))
    with flint.ctx.workprec(200):
        expected = sorted(float(root.real) for root, _ in product.complex_roots() if root.imag.is_zero())
    row = codes(product.coeffs())[::-1]
    found = real.roots(row)
    agree(len(found), len(expected), row)
    assert all(abs(x - y) <= math.ulp(y) for x, y in zip(found, expected, strict=True)), (row, found, expected)


CHECKS = [
    prime_fields,
    quadratic_fields,
    binary_fields,
    ternary_fields,
    factoring,
    by_radicals,
    composite_moduli,
    lifting,
    prime_per_row,
    sweeps,
    real_line,
]
