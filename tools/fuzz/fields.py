"""Random fields, each beside its twin in python-flint. Elements pass between them as their integer encodings."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any

import flint

import cubicmod
from tools.fuzz.values import prime, residue


class Twins:
    """`modulus` is what cubicmod's calls take. `defining` is the field's polynomial, lowest degree first."""

    def __init__(self, modulus: Any, p: int, defining: Sequence[int] = (0, 1)) -> None:
        self.modulus, self.p, self.degree = modulus, p, len(defining) - 1
        self.order = p**self.degree
        self.field = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(list(defining)))
        self.ring = flint.fq_default_poly_ctx(self.field)

    def __repr__(self) -> str:
        return repr(self.modulus)

    def ours(self, code: int) -> Any:
        if self.degree == 1:
            return code
        return self.modulus(code if self.p <= 3 else (code % self.p, code // self.p))

    def theirs(self, code: int) -> Any:
        return self.field(digits(code, self.p) if self.degree > 1 else code)

    def code(self, element: Any) -> int:
        return sum(int(digit) * self.p**i for i, digit in enumerate(element.to_list()))

    def roots(self, codes: Sequence[int]) -> list[tuple[int, int]]:
        """With their multiplicities, ascending."""
        found = self.ring([self.theirs(code) for code in reversed(codes)]).roots()
        return sorted((self.code(root), int(multiplicity)) for root, multiplicity in found)

    def polynomial(self, random: Random, degree: int) -> list[int]:
        """`degree` + 1 codes, not all zero. Often the roots are planted, and some of them repeated."""
        planted = [residue(random, self.order) for _ in range(random.choice((0, 0, 1, degree, degree)))]
        product = self.ring([self.theirs(residue(random, self.order)) for _ in range(degree - len(planted) + 1)])
        for root in planted:
            product *= self.ring([-self.theirs(planted[0] if random.random() < 0.2 else root), self.theirs(1)])
        codes = [self.code(product[i]) for i in range(degree, -1, -1)]
        return codes if any(codes) else self.polynomial(random, degree)


def digits(number: int, base: int) -> list[int]:
    found = []
    while number:
        number, digit = divmod(number, base)
        found.append(digit)
    return found or [0]


def prime_field(random: Random) -> Twins:
    p = prime(random)
    return Twins(random.choice((p, p, cubicmod.GF(p))), p)


def quadratic_field(random: Random) -> Twins:
    while (p := prime(random, 400)) <= 3:
        pass
    while pow(d := random.choice((p - 1, residue(random, p))), (p - 1) // 2, p) != p - 1:
        pass
    field = cubicmod.GF(p, 2, nonresidue=d) if random.random() < 0.5 else cubicmod.GF(p, 2)
    return Twins(field, p, (-int(field.nonresidue), 0, 1))


def small_characteristic(random: Random, p: int, degrees: Sequence[int]) -> Twins:
    """With the default modulus, or a random one, which is dense."""
    degree = random.choice((random.randint(2, 20), random.randint(2, 70), random.choice(degrees)))
    field = cubicmod.GF(p, degree)
    if random.random() < 0.4:
        ring = flint.fmpz_mod_poly_ctx(p)
        while not ring(digits(code := p**degree + random.randrange(p**degree), p)).is_irreducible():
            pass
        field = cubicmod.GF(p, degree, modulus=code)
    return Twins(field, p, digits(field.modulus, p))


def binary_field(random: Random) -> Twins:
    return small_characteristic(random, 2, (8, 8, 16, 17, 32, 33, 63, 64, 65, 127, 128, 129, 163, 192, 233, 256, 283))


def ternary_field(random: Random) -> Twins:
    return small_characteristic(random, 3, (5, 6, 10, 11, 20, 21, 32, 33, 40, 41, 63, 64, 65, 97, 127, 128, 129))
