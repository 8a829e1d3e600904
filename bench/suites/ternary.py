"""GF(3^m): cubing, cube roots, products and cubics."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import gmpy2

import cubicmod
from bench import Case, Race, Table, calls, mixed, ours, pari, peer, seeded

PAPER = {97: "x^97 - x^16 + 1", 509: "x^509 + x^294 - x^215 + x^79 - 1"}
RING_MAPPED = (89, 149, 151, 283, 449, 463, 521)

Rows = Sequence[tuple[int, ...]]
Timed = Callable[[], Any]


def field(m: int) -> Any:
    return cubicmod.GF(3, m, modulus=PAPER.get(m))


def digits(encoding: int) -> list[int]:
    """Lowest first."""
    return [int(digit) for digit in reversed(gmpy2.mpz(encoding).digits(3))]


def encoding(coefficients: Sequence[Any]) -> int:
    return sum(int(c) * 3**i for i, c in enumerate(coefficients))


@cache
def flint_field(m: int) -> Any:
    import flint

    return flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(3)(digits(field(m).modulus)))


def our_elements(m: int, rows: Rows) -> list[list[Any]]:
    return [list(map(field(m), row)) for row in rows]


def flint_elements(m: int, rows: Rows) -> list[list[Any]]:
    return [[flint_field(m)(digits(value)) for value in row] for row in rows]


def our_answers(results: Sequence[Any]) -> list[int]:
    return list(map(int, results))


def flint_answers(results: Sequence[Any]) -> list[int]:
    return [encoding(result.to_list()) for result in results]


def random_rows(m: int, width: int) -> Rows:
    random = seeded("ternary", m, width)
    return [tuple(random.randrange(3**m) for _ in range(width)) for _ in range(1200)]


def method(name: str, elements: Callable[[Rows], list[list[Any]]]) -> Callable[[Rows], Timed]:
    def prepare(rows: Rows) -> Timed:
        arguments = elements(rows)
        return calls(getattr(type(arguments[0][0]), name), arguments)

    return prepare


def root_against_cube(m: int) -> Race:
    elements = partial(our_elements, m)
    target = 1 / 1.5 if m in PAPER else None
    entries = [
        ours("cube_root()", method("cube_root", elements), our_answers, target=target),
        peer("cube()", method("cube", elements), None),
    ]
    return Race(random_rows(m, 1), entries)


def root_against_flint(m: int) -> Race:
    entries = [
        ours("cubicmod", method("cube_root", partial(our_elements, m)), our_answers, target=1000),
        peer("FLINT", method("pth_root", partial(flint_elements, m)), flint_answers),
    ]
    return Race(random_rows(m, 1), entries)


def product(m: int) -> Race:
    entries = [
        ours("cubicmod", lambda rows: calls(operator.mul, our_elements(m, rows)), our_answers, target=3),
        peer("FLINT", lambda rows: calls(operator.mul, flint_elements(m, rows)), flint_answers),
    ]
    return Race(random_rows(m, 2), entries)


def cubic(m: int) -> Race:
    random = seeded("ternary cubics", m)
    rows = mixed(
        lambda: (1, *(random.randrange(3**m) for _ in range(3))),
        lambda row: len(cubicmod.solve_cubic(*row, field(m))),
        600 if m > 40 else 24_000,
    )

    def single(rows: Rows) -> Timed:
        return calls(cubicmod.solve_cubic, [(*row, field(m)) for row in our_elements(m, rows)])

    def batch(rows: Rows) -> Timed:
        import numpy as np

        return partial(cubicmod.solve_many, rows if m > 40 else np.array(rows, np.uint64), field(m), threads=1)

    def with_flint(rows: Rows) -> Timed:
        import flint

        polynomials = flint.fq_default_poly_ctx(flint_field(m))
        return calls(flint.fq_default_poly.roots, [(polynomials(row[::-1]),) for row in flint_elements(m, rows)])

    def with_pari(rows: Rows) -> Timed:
        gp = pari()
        generator = gp.ffgen(gp.Polrev(digits(field(m).modulus), "t") * gp.Mod(1, 3))
        one = generator**0
        elements = [[gp.subst(gp.Polrev(digits(value), "t"), "t", generator) * one for value in row] for row in rows]
        return calls(gp.polrootsmod, [(gp.Pol(row),) for row in elements])

    def pari_answers(results: Sequence[Any]) -> list[list[int]]:
        at_3 = pari()("root -> subst(root.pol, 't, 3)")
        return [sorted(int(at_3(root)) for root in roots) for roots in results]

    def lists(results: Any) -> list[list[int]]:
        return [our_answers(results[i]) for i in range(len(results))]

    entries = [
        ours("Call", single, lists, target=60 if m in PAPER else None),
        ours("Batch", batch, lists, whole=True),
        peer("PARI", with_pari, pari_answers),
        peer("FLINT", with_flint, lambda results: [sorted(flint_answers([r for r, _ in roots])) for roots in results]),
    ]
    return Race(rows, entries)


def tables(quick: bool) -> list[Table]:
    def cases(race: Callable[[int], Race], degrees: Sequence[int]) -> list[Case]:
        return [Case(f"m = {m}", partial(race, m)) for m in (PAPER if quick else degrees)]

    return [
        Table(
            "Cubics over GF(3ᵐ)",
            cases(cubic, (5, 20, 40, 97, 239, 509)),
            "Degree",
            "Random monic cubics. The batch is `solve_many` on one thread.",
        ),
        Table(
            "Cube roots against cubing in GF(3ᵐ)",
            cases(root_against_cube, (*PAPER, *RING_MAPPED)),
            "Degree",
            "The ratio is the time of `cube()` over that of `cube_root()`. All but 97 and 509 are ring-mapped.",
        ),
        Table("Cube roots in GF(3ᵐ)", cases(root_against_flint, list(PAPER)), "Degree", "FLINT's is `pth_root`."),
        Table("Products in GF(3ᵐ)", cases(product, list(PAPER)), "Degree"),
    ]
