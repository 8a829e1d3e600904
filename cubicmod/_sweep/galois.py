"""What the Galois group says about the number of roots modulo a prime, before any solving."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import gmpy2

_LONGEST_PERIOD = 1 << 14  # a table this long takes a few milliseconds to make


class Prediction(NamedTuple):
    """The Galois group over the rationals, and {number of roots: limiting share of primes}."""

    group: str
    shares: dict[int, Fraction]


def predict(coefficients: tuple[int, ...]) -> Prediction:
    """The prediction for ax³ + bx² + cx + d, which is not 0.

    By the theorem of Frobenius, the share with k roots is that of the group's elements that fix k of the roots.
    """
    group, fixed = _group(*map(gmpy2.mpz, coefficients))
    return Prediction(group, {roots: Fraction(times, len(fixed)) for roots, times in sorted(Counter(fixed).items())})


@lru_cache(maxsize=4)
def undecided_classes(coefficients: tuple[int, ...]) -> bytes | None:
    """For a cubic with a small discriminant D, a flag for each class modulo |D|: 0 where D is not a square modulo p.

    A prime in such a class gives exactly one root (Stickelberger), unless it divides the leading coefficient.
    """
    a, b, c, d = map(gmpy2.mpz, coefficients)
    discriminant = b * b * c * c - 4 * a * c**3 - 4 * b**3 * d - 27 * a * a * d * d + 18 * a * b * c * d
    if not a or abs(discriminant) > _LONGEST_PERIOD or gmpy2.is_square(discriminant):
        return None
    return bytes(gmpy2.kronecker(discriminant, n) != -1 for n in range(abs(discriminant)))


def _group(a: int, b: int, c: int, d: int) -> tuple[str, list[int]]:
    """The group's name, and how many roots each of its elements fixes."""
    if not a and not b:
        return "trivial", [1 if c else 0]
    if not a:
        discriminant = c * c - 4 * b * d
        return ("trivial", [2 if discriminant else 1]) if gmpy2.is_square(discriminant) else ("C2", [2, 0])
    r, q = b * b - 3 * a * c, 2 * b**3 - 9 * a * b * c + 27 * a * a * d  # y = 3ax + b has y³ - 3ry + q = 0
    discriminant = 27 * (4 * r**3 - q * q)
    if not discriminant:
        return "trivial", [2 if r else 1]
    square = gmpy2.is_square(discriminant)
    if _has_integer_root(r, q, discriminant):
        return ("trivial", [3]) if square else ("C2", [3, 1])
    return ("C3", [3, 0, 0]) if square else ("S3", [3, 1, 1, 1, 0, 0])


def _has_integer_root(r: int, q: int, discriminant: int) -> bool:
    """Lift each root of y³ - 3ry + q modulo a prime of good reduction until it would have to be the integer."""
    p = gmpy2.mpz(5)
    while discriminant % p == 0:
        p = gmpy2.next_prime(p)
    small_r, small_q = r % p, q % p
    bound = 2 * max(gmpy2.isqrt(3 * abs(r)), gmpy2.iroot(abs(q), 3)[0]) + 2  # on the size of any root
    for y in range(p):
        if (y**3 - 3 * small_r * y + small_q) % p:
            continue
        root, modulus = gmpy2.mpz(y), p
        while modulus <= 2 * bound:
            modulus *= modulus
            root = (root - (root**3 - 3 * r * root + q) * gmpy2.invert(3 * (root * root - r), modulus)) % modulus
        if any(t**3 - 3 * r * t + q == 0 for t in (root, root - modulus)):
            return True
    return False
